// The heat solver as a command: node command.mjs KIND. It notes its process in the file that PIDS names, if any.
import { appendFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { heat } from './heat.mjs';

const kind = process.argv[2];
const solver = heat(kind, kind === 'fast' ? 2 : 1);
const note = (line) => process.env.PIDS && appendFileSync(process.env.PIDS, `${line}\n`);

note(process.pid);
console.error('starting');
if (kind === 'mute') for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
console.log(JSON.stringify({ protocol: 1, ...solver, ...(kind === 'odd' && { protocol: 2, maxstep: 1 }) }));
for await (const line of createInterface({ input: process.stdin })) {
  const request = JSON.parse(line);
  if (kind === 'hung') {
    note('asked');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  }
  if (kind === 'broken') process.exit(3);
  const lacksSeed = kind === 'odd' && request.seed === undefined;
  console.log(JSON.stringify(lacksSeed ? { error: "KeyError: 'seed'" } : { u: solver.solve(request) }));
}
