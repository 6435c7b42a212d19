import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../errors.js';
import type { TableOptions } from '../../api/order/report.js';
import { addReportingAction, integerOption, positiveNumber, repeated } from '../options.js';
import { replayCommand } from '../replay.js';

type Flags = Omit<TableOptions, 'levels'> & { levels?: string };

function levelRange(text: string): string {
  if (!/^(\d+-\d*|-\d+)$/.test(text))
    throw new InvalidArgumentError('Give a range such as 1-4, or 3- for the third level onward.');
  return text;
}

export function register(program: Command): void {
  const command = program
    .command('order')
    .description('audit a convergence table: its orders, its printed rates, and what makes a fit misleading')
    .argument('[table]', 'CSV, TSV, columns, JSON, Markdown, LaTeX or a log; - or nothing for standard input')
    .option('--expect <order>', 'claim at least this order; or one for each series, as 2,1', (text) =>
      text.split(',').map(positiveNumber),
    )
    .option('--margin <width>', 'claim instead that the order is this close to --expect', positiveNumber)
    .option('--reference <resolution>', 'step or count of the reference solution', positiveNumber)
    .option('--levels <from-to>', 'fit only these levels, counted from 1 at the coarsest', levelRange)
    .optionsGroup('Reading, where the table leaves a doubt:')
    .option('--x <column>', 'the column of steps or counts, by name or position')
    .option('--y <column>', 'a column of errors; repeatable', repeated)
    .addOption(
      new Option('--kind <kind>', 'what the --x column holds; a level halves the step').choices([
        'step',
        'count',
        'level',
      ]),
    )
    .option('--dimension <d>', 'counts are of a whole mesh in d dimensions', integerOption(1, 6))
    .option('--values', 'the columns hold values, not errors: extrapolate them')
    .option('--table <n>', 'read only this table of the document', integerOption(1, 1e6));
  addReportingAction(command, async (path: string | undefined, flags: Flags) => {
    if (path === undefined && process.stdin.isTTY)
      throw new InputError('No table was given. Name a file, or pipe one in.');
    const [{ readBytes }, { auditTable, TABLE_OPTIONS }] = await Promise.all([
      import('../../tables/formats/decode.js'),
      import('../../api/order/report.js'),
    ]);
    const [from, to] = flags.levels?.split('-') ?? [];
    const report = auditTable(await readBytes(path ?? '-'), {
      ...Object.fromEntries(Object.entries(flags).filter(([name]) => TABLE_OPTIONS.includes(name))),
      levels: flags.levels === undefined ? undefined : { from: Number(from || 1), to: to ? Number(to) : undefined },
      name: path === undefined || path === '-' ? 'standard input' : path,
      replay: replayCommand(command),
    });
    return { report };
  });
}
