import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { pathsNamedBy } from '../../src/solver/adapters/command-words.js';
import { contentsOf, scratch, scratchWith, shell } from '../support/cli.js';

/** Starting this solver leaves a trace, so a folder that is unchanged shows that no work was done. */
const FILES = {
  's.py': 'open("started", "w")\n',
  'pairs.m': 'A=[1,2\n3,4];\n',
  'empty.py': '',
  'sub/my data.csv': 'h,error\n0.4,0.16\n0.2,0.04\n',
  'drifts.txt': 'u - u^3\n',
  'notes.txt': 'Mend the stencil, then rerun\nAsk about sigma, too\n',
  'paper.tex': '\\section{Results}\n',
  'draft.tex': 'We study the equation.\n\nIt is hard.\n',
  'package.json': '{ "name": "mine" }\n',
  'pom.xml': '<?xml version="1.0"?>\n<project>\n</project>\n',
  'index.html': '<!doctype html>\n<html><body>My page</body></html>\n',
  'shard.json': '{"format":1,"kind":"shard"}\n',
  'golden/baseline.json': '{\n  "format": 1,\n  "kind": "spde-check baseline"\n}\n',
};
const EXEC = '--exec "python3 -u s.py"';
const TABLE = '"sub/my data.csv"';

describe('an output is refused, and nothing is touched', () => {
  test.each([
    ['', `verify ${EXEC} --csv ./s.py`, /--csv would overwrite .\/s.py, which is an input/],
    ['', `solve ${EXEC} --out s.py`, /is an input/],
    ['', `converge ${EXEC} --checkpoint sub/../s.py`, /is an input/],
    ['ln -s s.py r.xml', `verify ${EXEC} --junit r.xml`, /is an input/],
    [`ln ${TABLE} t.csv`, `order ${TABLE} --csv t.csv`, /is an input/],
    ['ln -s sub link', `order ${TABLE} --csv "link/my data.csv"`, /is an input/],
    ['', `order --csv ${TABLE} < ${TABLE}`, /is an input/],
    ['', `verify --exec "cd sub && python3 ../s.py --data='my data.csv'" --csv ${TABLE}`, /is an input/],
    ['', 'drift --file drifts.txt --csv drifts.txt', /is an input/],
    ['', 'verify --golden golden --html golden/baseline.json', /is an input/],
    ['', 'verify --junit s.py', /s.py, which is source code; --junit writes a JUnit report/],
    ['', 'audit --html empty.py', /is source code/],
    ['', 'converge --csv pairs.m', /is source code/],
    ['ln -s s.py u.csv', 'solve --out u.csv', /is source code/],
    ['', 'converge --csv notes.txt', /is a file of another kind/],
    ['cp notes.txt u.csv.partial', 'solve --out u.csv', /u.csv.partial, which is a file of another kind/],
    ['', 'converge --latex paper.tex', /is a LaTeX document/],
    ['', 'converge --latex draft.tex', /is a LaTeX document/],
    ['spde-check solve --out u.npy && mv u.npy array', 'solve --out array', /is a NumPy array/],
    ['', 'solve --csv u.npy', /--csv writes no .npy files/],
    ['', 'converge --out package.json', /is a JSON file of another program/],
    ['', 'converge --out shard.json', /is a shard/],
    ['', 'verify --junit pom.xml', /is an XML/],
    ['', 'drift u --html index.html', /is a web page/],
    ['', 'verify --junit new --html ./new', /which --junit uses/],
    ['ln -s new link', 'verify --junit new --html link', /which --junit uses/],
    ['', 'verify --junit new --html new/page.html', /which --junit uses/],
    ['', 'converge --svg plots --csv plots/errors.svg', /which --csv uses/],
    ['', 'converge --out new.json --checkpoint new.json', /which --out uses/],
    ['', 'verify --golden new --update --junit new/baseline.json', /which --junit uses/],
    ['', `converge --csv ${TABLE} >> ${TABLE}`, /takes standard output/],
    ['', 'solve --out u.npz', /writes no .npz files/],
  ])('%s; %s', (setUp, command, message) => {
    const cwd = scratchWith(FILES);
    if (setUp) shell(setUp, cwd);
    const before = contentsOf(cwd);
    const { status, stdout, stderr } = shell(`spde-check ${command}`, cwd);
    expect({ status, stdout, stderr }).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
    expect(stderr).toMatch(/^error: .*\n$/);
    expect(contentsOf(cwd)).toEqual(before);
  });
});

test("a plot does not replace the user's drawing of the same name", () => {
  const drawing = '<svg xmlns="http://www.w3.org/2000/svg"><circle r="1"/></svg>';
  const cwd = scratchWith({ 'figures/field.svg': drawing });
  const { status, stderr } = shell('spde-check solve --steps 4 --svg figures', cwd);
  expect([status, stderr]).toEqual([2, expect.stringContaining('would overwrite figures/field.svg')]);
  expect(contentsOf(cwd)).toEqual({ 'figures/field.svg': drawing });
});

test.each([
  'converge --modes 2 --paths 4 --junit a --html b --csv c --latex d --out e --svg f',
  'converge --modes 2 --paths 4 --shard 1/2 --out a',
  'verify --only limit.diffusion,limit.pathwise --workers 1 --csv a --latex b',
  'solve --steps 2 --modes 9000 --out a --svg b',
  'solve --steps 2 --out a.json',
  'solve --steps 2 --out a.npy',
])("the last run's files are replaced, whatever they are called: %s", (command) => {
  const cwd = scratch();
  expect(shell(`spde-check ${command} && chmod 600 a*`, cwd).status).toBe(0);
  const before = contentsOf(cwd);
  const { status, stderr } = shell(`spde-check ${command} --seed 2 --drift -u^3`, cwd);
  expect(status, stderr).toBe(0);
  const after = contentsOf(cwd);
  expect(Object.keys(before).filter((name) => after[name] === before[name])).toEqual([]);
  expect(Object.keys(after)).toEqual(Object.keys(before));
  expect(statSync(join(cwd, Object.keys(after).toSorted()[0])).mode & 0o777).toBe(0o600);
});

test('a link to a report stays a link', () => {
  const cwd = scratch();
  expect(shell('ln -s kept.xml r.xml && spde-check drift -u^3 --junit r.xml && test -L r.xml', cwd).status).toBe(0);
  expect(readFileSync(join(cwd, 'kept.xml'), 'utf8')).toContain('<testsuites');
});

test.each([
  ['drift -u^3 --junit /dev/stdout >> log.txt', /^kept\n<\?xml.*<\/testsuites>\n.*PROVED/s],
  ['drift -u^3 --junit /dev/stderr 2>> log.txt', /^kept\n<\?xml.*<\/testsuites>\n$/s],
  ['drift -u^3 --junit /dev/fd/3 3>> log.txt', /^kept\n<\?xml.*<\/testsuites>\n$/s],
  ['drift -u^3 --junit link >> log.txt', /^kept\n<\?xml/],
  ['solve --steps 2 --out /dev/stdout >> log.txt', /^kept\npath,t,.*PASSED/s],
  ['solve --steps 2000 --out /dev/stdout | (sleep 0.5; tail -n 1) >> log.txt', /^kept\nPASSED/],
])('a descriptor is added to: %s', (command, expected) => {
  const cwd = scratchWith({ 'log.txt': 'kept\n' });
  expect(shell(`set -o pipefail; ln -s /dev/stdout link; spde-check ${command}`, cwd).status).toBe(0);
  expect(readFileSync(join(cwd, 'log.txt'), 'utf8')).toMatch(expected);
});

test.each([
  ['python3 "my solver.py"', 'my solver.py'],
  ['python3 my\\ solver.py', 'my solver.py'],
  ["sh -c 'python3 s.py 2>log'", 's.py'],
  ['julia<input.dat|cat', 'input.dat'],
  ['cd a; cd b && run --config=c.toml', 'a/b/c.toml'],
])('the command %s names %s', (command, file) => {
  expect(pathsNamedBy(command)).toContain(join(process.cwd(), file));
});
