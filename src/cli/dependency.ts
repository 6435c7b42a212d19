// Whether `npm ci` will find spde-check in a fresh clone of the user's project, as the starter's workflow needs.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { shellCommand } from '../text.js';

export interface Dependency {
  /** The tarball in the project that it is installed from, which has to be committed. */
  tarball?: string;
  /** Why a fresh clone would not find it, with the remedy. */
  warning?: string;
}

function specIn(manifest: string): unknown {
  try {
    const { dependencies, devDependencies } = JSON.parse(readFileSync(manifest, 'utf8')) as Record<string, object>;
    return ({ ...dependencies, ...devDependencies } as Record<string, unknown>)['spde-check'];
  } catch {
    return undefined;
  }
}

/** The folder that a clone would hold: the nearest with a repository, or else this one. */
function repositoryRoot(from = process.cwd()): string {
  if (existsSync(join(from, '.git'))) return from;
  return dirname(from) === from ? process.cwd() : repositoryRoot(dirname(from));
}

export function dependencyHere(version: string): Dependency {
  const spec = specIn('package.json');
  const install = (source: string, tarball: string): string =>
    `\n  ${shellCommand(['npm', 'pack', source])}\n  npm install --save-dev ./${tarball}`;
  const packed = `spde-check-${version}.tgz`;
  if (typeof spec !== 'string') {
    const start = existsSync('package.json') ? '' : '\n  npm init -y';
    return {
      warning: `No package.json here lists spde-check, so the workflow would not find it. With the path of your clone of spde-check, run:${start}${install('../spde-check', packed)}`,
    };
  }
  const local = /^(?:git\+)?file:(?:\/\/)?(.*?)(?:#.*)?$/.exec(spec)?.[1] ?? (/^[./~]/.test(spec) ? spec : undefined);
  if (local === undefined) return {};
  const fromRoot = relative(repositoryRoot(), resolve(local));
  if (!isAbsolute(local) && !local.startsWith('~') && !isAbsolute(fromRoot) && fromRoot.split(sep)[0] !== '..')
    return { tarball: basename(local).endsWith('.tgz') ? local : undefined };
  return {
    warning: `package.json takes spde-check from ${local}, which a clone of this project will not hold, so the workflow would fail at npm ci. Keep a copy in the project:${install(local, packed)}`,
    tarball: packed,
  };
}
