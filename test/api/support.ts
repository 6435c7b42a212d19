import { join } from 'node:path';
import { cliJson, ROOT } from '../support/cli.js';

export const moduleOf = (name) => join(ROOT, `test/api/solvers/${name}.mjs`);
export const commandOf = (kind) => `"${process.execPath}" "${moduleOf('command')}" ${kind}`;

export const STUDY = { steps: [4, 8, 16], modes: 4, paths: 8 };

/** What --json prints, with the replay commands of an installed copy. */
export function printed(args, options = {}) {
  const { stdout } = cliJson(args, options);
  return JSON.parse(stdout.replace(/node \S*dist\/src\/cli\/main\.js/g, 'npx --no-install spde-check'));
}
