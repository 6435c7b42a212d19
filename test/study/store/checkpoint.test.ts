import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openCheckpoint } from '../../../src/study/store/checkpoint.js';
import { readRecord } from '../../../src/study/store/record.js';
import { cli, cliJson, MAIN } from '../../support/cli.js';
import { expectRefusal, FIXTURES, folderWith, gap, refusal, SOLVERS, words } from '../support.js';

/** Four batches of 16 paths. */
const STALLING = words('converge stalling.mjs --steps 4,8 --modes 4 --paths 64 --workers 1 --json');
const STORED = words('converge --steps 4,8 --modes 3 --paths 12 --checkpoint checkpoint.json');

/** Runs until it says that it keeps a checkpoint, and then sends it the signal. */
async function interrupt(args, cwd, signal) {
  const env = { ...process.env, STALL: '1' };
  const child = spawn(process.execPath, [MAIN, ...args], { cwd, env, stdio: ['ignore', 'ignore', 'pipe'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  child.stderr.on('data', (chunk) => String(chunk).includes('Keeping a checkpoint') && child.kill(signal));
  expect(await once(child, 'exit')).toEqual([null, signal]);
}

const batches = (cwd) => readFileSync(join(cwd, 'batches.log'), 'utf8').trim().split('\n');

let uninterrupted;

test.each(['SIGINT', 'SIGKILL'])('after %s the same command goes on, to the same digits', async (signal) => {
  const cwd = folderWith(SOLVERS);
  await interrupt(STALLING, cwd, signal);
  expect(readdirSync(join(cwd, '.spde-check'))).toEqual([expect.stringMatching(/^checkpoint-\w+\.json$/)]);
  rmSync(join(cwd, 'batches.log'));

  const resumed = cli(STALLING, { cwd });
  const done = Number(/Resuming from .* with (\d+) paths done/.exec(resumed.stderr)[1]);
  expect(done).toBeGreaterThan(0);
  expect(batches(cwd)).toHaveLength((64 - done) / 16);
  expect(existsSync(join(cwd, '.spde-check'))).toBe(false);
  uninterrupted ??= cli([...STALLING, '--no-checkpoint'], { cwd }).stdout;
  expect([resumed.status, resumed.stdout]).toEqual([0, uninterrupted]);
});

test('the checkpoint of a solver that has since been edited is refused, and kept', async () => {
  const cwd = folderWith(SOLVERS);
  const args = [...STALLING, '--checkpoint', 'kept.json'];
  await interrupt(args, cwd, 'SIGKILL');
  const kept = readFileSync(join(cwd, 'kept.json'), 'utf8');

  const imported = join(cwd, 'spectral.mjs');
  writeFileSync(imported, readFileSync(imported, 'utf8').replace('u + dW[i]', 'u + 1.001 * dW[i]'));
  expectRefusal(cli(args, { cwd }), /kept.json is the checkpoint of another study: the solver answers .* differently/);
  appendFileSync(join(cwd, 'stalling.mjs'), '// edited\n');
  expectRefusal(cli(args, { cwd }), /kept.json .* the solver's code differs/);
  expect(readFileSync(join(cwd, 'kept.json'), 'utf8')).toBe(kept);
});

test('a stored checkpoint of format 1 is taken up', () => {
  const cwd = folderWith(FIXTURES);
  const { stderr, report } = cliJson(STORED, { cwd });
  expect(stderr).toContain('Resuming from checkpoint.json, with 6 paths done.');
  const { errors } = JSON.parse(readFileSync(join(FIXTURES, 'result.json'), 'utf8'));
  // The other half is computed now, so this pins the noise of a seed too. Steps are solved to 1e-10, of errors of 1e-2.
  for (const norm of Object.keys(errors)) expect(gap(report.result.errors[norm], errors[norm])).toBeLessThan(1e-7);
  expect(existsSync(join(cwd, 'checkpoint.json'))).toBe(false);
});

test('the checkpoint of another study, or a damaged one, is refused by name', () => {
  const cwd = folderWith(FIXTURES);
  expectRefusal(cli([...STORED, '--seed', '2'], { cwd }), /checkpoint.json .* another study: it has seed 1, not 2/);
  const path = join(cwd, 'checkpoint.json');
  writeFileSync(path, readFileSync(path, 'utf8').replace('"squares":[', '"squares":[-'));
  expectRefusal(cli(STORED, { cwd }), /checkpoint.json is damaged/);
});

function stored() {
  const cwd = folderWith(FIXTURES);
  const { study, origin, shard } = readRecord(join(cwd, 'checkpoint.json'), 'checkpoint', '');
  return { cwd, own: { study, origin, shard } };
}

test("another shard's checkpoint, a file of another kind and a folder are refused", () => {
  const { cwd, own } = stored();
  const open =
    (name, shard = own.shard) =>
    () =>
      openCheckpoint({ ...own, shard }, join(cwd, name), () => {});
  expect(open('checkpoint.json', { index: 2, count: 2 })).toThrow(refusal(/it is of shard 1\/1/));
  expect(open('result.json')).toThrow(refusal(/is no checkpoint/));
  expect(open('.')).toThrow(refusal(/it is a folder/));
});

test('a checkpoint that cannot be written costs a warning, not the study', () => {
  const [{ cwd, own }, note] = [stored(), vi.fn()];
  const checkpoint = openCheckpoint(own, join(cwd, 'gone/checkpoint.json'), note);
  rmSync(join(cwd, 'gone'), { recursive: true });
  writeFileSync(join(cwd, 'gone'), '');
  checkpoint.update();
  checkpoint.update();
  expect(note.mock.calls).toEqual([[expect.stringMatching(/^warning: Continuing without a checkpoint/)]]);
});
