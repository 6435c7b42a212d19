import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../errors.js';
import { numbers, positive } from '../../api/options/rules.js';
import type { OrderFlags } from '../../api/order/file.js';
import { addReportingAction, integerOption, parser, repeated } from '../options.js';

function levelRange(text: string): string {
  if (!/^(\d+-\d*|-\d+)$/.test(text))
    throw new InvalidArgumentError('Give a range such as 1-4, or 3- for the third level onward.');
  return text;
}

export function register(program: Command): void {
  const command = program
    .command('order')
    .description('audit a convergence table: its orders, its printed rates, and what makes a fit misleading')
    .argument(
      '[table]',
      'CSV, columns, JSON, Markdown, LaTeX, HTML, a notebook or a log; - or nothing for standard input',
    )
    .option(
      '--expect <order>',
      'test that the order is at least this; or one for each column of errors, as 2,1',
      parser(numbers(positive)),
    )
    .option('--margin <width>', 'test instead that the order is this close to --expect', parser(positive))
    .option(
      '--reference <resolution>',
      'resolution of the reference solution, in the unit of the --x column',
      parser(positive),
    )
    .option('--levels <from-to>', 'fit only these levels, counted from 1 at the coarsest', levelRange)
    .optionsGroup('How to read the table, if it is ambiguous:')
    .option('--x <column>', 'the column of resolutions (step sizes, or counts of steps or cells), by name or position')
    .option('--y <column>', 'a column of errors; repeatable', repeated)
    .addOption(
      new Option(
        '--kind <kind>',
        'what the --x column holds: step sizes, counts, or levels that each halve the step size',
      ).choices(['step', 'count', 'level']),
    )
    .option('--dimension <d>', 'the counts are of all cells or unknowns of a mesh in d dimensions', integerOption(1, 6))
    .option('--values', 'the columns hold values, not errors: extrapolate them')
    .option('--table <n>', 'read only this table of the document', integerOption(1, 1e6));
  addReportingAction(command, async ([path], flags: OrderFlags, caller) => {
    if (path === undefined && process.stdin.isTTY)
      throw new InputError('No table was given. Name a file, or pipe one in.');
    return (await import('../../api/order/file.js')).runOrder(path, flags, caller);
  });
}
