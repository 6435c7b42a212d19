import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { shellCommand } from '../../../src/text.js';
import { cli, scratchWith } from '../../support/cli.js';
import { failureOf, opened } from '../../support/solvers.js';
import { plain, requestWith } from '../requests.js';

/** A solver whose states are its first increments. `reply` is given the line and the bytes of that answer. */
function echo(reply = 'write(line); write(bytes)', description = {}) {
  const own = { protocol: 2, name: 'echo', space: 'grid', noise: ['increments'], frames: true, ...description };
  const script = `
    const { readSync, writeSync } = require('node:fs');
    const write = (data) => writeSync(1, data);
    const read = (length) => {
      const bytes = Buffer.alloc(length);
      for (let at = 0, got; at < length; at += got) if (!(got = readSync(0, bytes, at, length - at))) process.exit();
      return bytes;
    };
    write(${JSON.stringify(`${JSON.stringify(own)}\n`)});
    for (;;) {
      let text = '';
      while (!text.endsWith('\\n')) text += read(1);
      const { frames, save } = JSON.parse(text);
      const [{ name, shape }] = frames;
      const bytes = read(8 * shape[0] * shape[1] * shape[2]);
      console.error(name, shape.join('x'));
      const announce = (shape) => JSON.stringify({ frames: [{ name: 'u', shape }] }) + '\\n';
      const line = announce(shape);
      ${reply};
    }`;
  const file = join(scratchWith({ 'echo.cjs': script }), 'echo.cjs');
  return { kind: 'exec', command: shellCommand([process.execPath, file]), timeoutSeconds: 5 };
}

const REQUEST = requestWith('increments', { save: [1, 2, 3, 4] });

test.each([
  ['whole', undefined],
  ['a byte at a time', 'for (const byte of Buffer.concat([Buffer.from(line), bytes])) write(Buffer.of(byte))'],
  ['between blank lines', 'write("\\r\\n" + line); write(bytes); write("\\n")'],
  ['as JSON', `write(JSON.stringify({ u: ${JSON.stringify(plain(REQUEST.increments))} }) + "\\n")`],
])('numbers go and come back exactly, with the reply written %s', async (_, reply) => {
  const solver = await opened(echo(reply));
  for (let again = 0; again < 3; again++) expect((await solver.solve(REQUEST)).u).toEqual(REQUEST.increments);
});

test('a line feed among the bytes of a number ends nothing', async () => {
  const feeds = new Float64Array(new Uint8Array(40).fill(10).buffer);
  const increments = REQUEST.increments.map((path) => path.map(() => feeds));
  expect((await (await opened(echo())).solve({ ...REQUEST, increments })).u).toEqual(increments);
});

test.each([
  ['write(announce([2, 5, 4])); write(bytes)', /the shape \[2\]\[5\]\[4\].*Its axes are in another order/],
  ['write(announce("all")); write(bytes)', /whose "frames" cannot be read/],
  ['write(announce([1e6, 1e6]))', /too much for its answer/],
  ['write(line); write(bytes.subarray(1)); process.exit()', /exited with status 0 before giving its reply/],
  [
    'write(Buffer.concat([Buffer.from(line), bytes, Buffer.from("done\\n")]))',
    /printed "done".*no answer was expected/,
  ],
  ['bytes.writeDoubleLE(NaN, 48); write(line); write(bytes)', /blew up: path 0 is NaN or infinite at step 2/],
])('a bad frame is explained: %s', async (reply, complaint) => {
  expect((await failureOf((await opened(echo(reply))).solve(REQUEST))).message).toMatch(complaint);
});

test('a failed request is saved with its frame, and replays', async () => {
  const { message } = await failureOf((await opened(echo('process.exit(3)'))).solve(REQUEST));
  const replayed = spawnSync(/to replay it: (.*)/.exec(message)[1], { shell: true, encoding: 'utf8' });
  expect([replayed.status, replayed.stderr]).toEqual([3, 'increments 2x4x5\n']);
});

test('protocol 1 has no frames, and is told so', async () => {
  const solver = await opened(echo(undefined, { protocol: 1, orders: { time: 1, space: 1 } }));
  expect([solver.frames, solver.warnings]).toEqual([undefined, [expect.stringContaining('ignores "frames"')]]);
});

test('serve speaks JSON for a solver that speaks frames', () => {
  const { stdout } = cli(['serve', '--exec', echo().command], { input: `${JSON.stringify(plain(REQUEST))}\n` });
  const [description, reply] = stdout.split('\n', 2).map((line) => JSON.parse(line));
  expect([description.frames, reply.u]).toEqual([undefined, plain(REQUEST.increments)]);
});
