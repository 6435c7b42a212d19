import type { Command } from 'commander';
import type { InspectFlags } from '../../api/inspect/declaration.js';
import { INSPECT, SUITE_DEFAULTS } from '../../api/options/commands.js';
import { addReportingAction, flag, repeated, seedOption, setOption } from '../options.js';
import { addSettingOptions } from '../solver-options.js';

export function register(program: Command): void {
  const { alpha, budget } = SUITE_DEFAULTS;
  const command = program
    .command('inspect')
    .description('check a simulation from its output file: estimate its diffusion, sigma and drift, and test its noise')
    .argument('<file>', '.npy, .npz, .mat, HDF5, text, or what solve --out wrote')
    .optionsGroup('Recording:')
    .addOption(flag(INSPECT, '--dt <time>', 'the time between frames (default: from the times in the file)'))
    .addOption(flag(INSPECT, '--step <time>', "the solver's own time step, if you know it; it narrows the intervals"))
    .addOption(flag(INSPECT, '--axes <names>', "the array's axes, such as path,x,t (default: t,x or path,t,x)"))
    .addOption(flag(INSPECT, '--variable <name>', 'the array to read, if the file has several'))
    .optionsGroup('Equation; what is left out is estimated, and not checked:')
    .addOption(flag(INSPECT, '--drift <formula>', 'the drift f'))
    .addOption(setOption())
    .addOption(flag(INSPECT, '--diffusion <nu>', 'the factor of the Laplacian'))
    .addOption(flag(INSPECT, '--sigma <sigma>', 'the strength of the noise'));
  addSettingOptions(command.optionsGroup('Setting:'))
    .optionsGroup('Checks:')
    .option('--only <id>', 'report this check alone, or a group such as "equation"; repeatable', repeated)
    .option('--skip <id>', 'leave out this check, or a group; repeatable', repeated)
    .addOption(seedOption())
    .addOption(flag(INSPECT, '--alpha <chance>', 'chance of any false alarm in the whole run').default(alpha))
    .addOption(flag(INSPECT, '--budget <factor>', 'multiplies how much of a large file is analysed').default(budget));
  addReportingAction(command, async ([recording], options: InspectFlags, caller) =>
    (await import('../../api/inspect/inspect.js')).runInspect({ ...options, recording }, caller),
  );
}
