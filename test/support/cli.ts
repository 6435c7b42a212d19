import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = join(ROOT, 'dist/src/cli/main.js');

/** Runs the built command line as a user would. */
export function cli(args: string[], options: { cwd?: string; input?: string | Buffer } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], {
    cwd: ROOT,
    ...options,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}

/** The same with --json, and the report parsed. */
export function cliJson(args: string[], options: Parameters<typeof cli>[1] = {}) {
  const run = cli([...args, '--json'], options);
  if (run.stdout === '') throw new Error(`No report; exit ${run.status}: ${run.stderr}`);
  return { ...run, report: JSON.parse(run.stdout) };
}

/** An empty folder that is removed after the test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'spde-check-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a line of bash in which `spde-check` is the built command line. Limits set there would cut coverage files short. */
export function shell(line: string, cwd: string) {
  const script = `spde-check() { "${process.execPath}" "${MAIN}" "$@"; }; ${line}`;
  const env = { ...process.env, ...(line.includes('ulimit -f') && { NODE_V8_COVERAGE: '' }) };
  const { status, stdout, stderr } = spawnSync('bash', ['-c', script], { cwd, env, encoding: 'utf8' });
  return { status, stdout, stderr };
}

/** Every file under a folder, with its content. */
export function contentsOf(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const files = names.filter((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.isFile());
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name), 'latin1')]));
}

/** A scratch folder with these files. */
export function scratchWith(files: Record<string, string>) {
  const folder = scratch();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}
