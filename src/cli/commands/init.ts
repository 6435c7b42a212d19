import { type Command, Option } from 'commander';
import { InputError } from '../../errors.js';
import { printable } from '../../text.js';
import { ownSolver } from '../own-solver.js';
import { DEFAULT_LANGUAGE, type Language, LANGUAGES, type Subject, writeStarter } from '../starter.js';

interface Options {
  language: Language;
  golden?: string;
}

function subjectOf(file: string | undefined, { language, golden }: Options, isLanguageGiven: boolean): Subject {
  if (file === undefined) {
    if (golden === undefined) return { language };
    throw new InputError('--golden needs the solver that the baseline is of, as in: init solver.py --golden baseline');
  }
  const own = ownSolver(file, golden);
  if (!isLanguageGiven || language === own.language) return own;
  throw new InputError(`${file} is not written in ${language}. Leave out --language: the file's ending tells it.`);
}

export function register(program: Command): void {
  program
    .command('init')
    .description('write a test and a CI workflow here, for your solver or with a small one; overwrites nothing')
    .argument('[solver]', "your solver's file; without it, a small working solver is written too")
    .addOption(
      new Option('--language <name>', "the small solver's language").choices(LANGUAGES).default(DEFAULT_LANGUAGE),
    )
    .option('--golden <folder>', 'have the test and the workflow compare your solver with the baseline there')
    .action(async (file: string | undefined, options: Options, command: Command) => {
      const subject = subjectOf(file, options, command.getOptionValueSource('language') === 'cli');
      const { dependencyHere } = await import('../dependency.js');
      const { archive, warning } = dependencyHere(program.version() ?? '');
      process.stdout.write(printable(writeStarter(subject, archive)));
      if (warning) process.stderr.write(`\nwarning: ${printable(warning)}\n`);
      process.exitCode = 0;
    });
}
