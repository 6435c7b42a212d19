import { type PackedError, packError } from '../../errors.js';

export interface Job {
  module: string;
  name: string;
  argument: unknown;
}

interface Answer {
  value?: unknown;
  error?: PackedError;
}

export async function runJob({ module, name, argument }: Job): Promise<Answer> {
  try {
    const exports = (await import(module)) as Record<string, (argument: unknown) => unknown>;
    return { value: await exports[name](argument) };
  } catch (thrown) {
    return { error: packError(thrown) };
  }
}
