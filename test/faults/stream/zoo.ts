// Faults in the stream of a solver's random numbers, in their tails, and in their law.
import { answering } from '../build.js';
import * as recipes from '../fields/recipes.js';
import { fourier } from '../settings/fourier.js';
import { ring } from '../settings/parts.js';
import { rerun, startingAt } from '../start/build.js';
import { SINE } from '../start/parts.js';
import { ALL_FIXED, member, SEED } from '../zoo/parts.js';
import {
  cellByCell,
  clipped,
  drawing,
  inField,
  inModes,
  inSetting,
  NORMAL,
  onGrid,
  pathForIncrement,
  periodic,
  restarting,
  stretched,
  student,
  tabulated,
  THREE_POINT,
  truncated,
  TWELVE_UNIFORMS,
  TWO_POINT,
  UNIFORM,
} from './generators.js';

const single = (solver) => answering(solver, (u) => u.map(Math.fround));
const byFft = (generator, description) =>
  inSetting(ring('left'), fourier({ spread: () => 1 }), generator, { sizes: 'powers-of-two', ...description });

const REUSED = [
  [
    'a chunk of 10,000 steps reused from the second on',
    /every 10,000 steps\./,
    onGrid(restarting(10_000, { other: true })),
  ],
  [
    'a restart every 4,096 steps, one Brownian motion times u',
    /every 4,096 steps\./,
    inField(recipes.GEOMETRIC, restarting(4096)),
  ],
  [
    'a restart every 777 steps, single precision from a fixed start',
    /every 777 steps\./,
    single(startingAt(onGrid(restarting(777), ALL_FIXED), ...SINE)),
  ],
  [
    'a restart every 2,000 steps, the last state alone',
    /start again about every/,
    rerun(onGrid(restarting(2000), { ...SEED, sizes: [16, 128] })),
  ],
  ['the same numbers in every step', /Every step uses the same/, onGrid(restarting(1))],
  ['the path in the place of its increment', /Brownian path so far/, pathForIncrement],
  ['a period of 2^20 draws', /period of 1,048,576 numbers/, onGrid(periodic(2 ** 20))],
  ['a prime period of a million draws, in modes', /period of 1,000,003 numbers/, inModes(periodic(1_000_003))],
  ['a prime period, drawn cell by cell', /period of 100,003 numbers/, cellByCell(periodic(100_003))],
  ['a prime period, drawn in the modes of a ring', /period.*about 290,000 numbers/, byFft(periodic(300_007))],
  [
    'a prime period under a Cholesky factor',
    /period of 700,001 numbers/,
    inField(recipes.SHORT_KERNEL, periodic(700_001)),
  ],
  ['a prime period on a rectangle', /period of 999,983 numbers/, inField(recipes.WHITE_PLATE, periodic(999_983))],
  ['a prime period, the last state alone', /period of less than the/, rerun(onGrid(periodic(500_009), SEED))],
];

const RESOLUTION = [
  ['a path that is linear below a time of 1e-6', /below a time of about 1e-6/, tabulated(() => 1e-6)],
  [
    'a path that is held below a time of 1e-4, all fixed',
    /below a time of about 1e-4/,
    tabulated(() => 1e-4, true, ALL_FIXED),
  ],
  ['a path of 2^13 points a run, interpolated', /about 8,[12]00 points/, tabulated(({ time }) => time / 2 ** 13)],
  [
    'a path of 1,000 points a run, the last state alone',
    /fewer points than a long run/,
    rerun(tabulated(({ time }) => time / 1000)),
  ],
];

const TAILS = [
  ['normal numbers clipped at 4, in modes', /clipped at 4 standard/, inModes(clipped(4))],
  ['normal numbers truncated at 3.5, in the modes of a ring', /cut off at about 3\.5/, byFft(truncated(3.5))],
  [
    'normal numbers clipped at 3, one Brownian motion times u',
    /clipped at 3 standard/,
    inField(recipes.GEOMETRIC, clipped(3)),
  ],
  ['normal numbers stretched beyond 3.3, on a rectangle', /too heavy/, inField(recipes.LATTICE, stretched(3.3, 1.4))],
  ["Student's law with 30 degrees of freedom, spectrum k^-2", /too heavy/, inField(recipes.SINE_SERIES, student(30))],
  ['the sum of twelve uniform numbers', /too light/, onGrid(TWELVE_UNIFORMS)],
];

const LAWS = [
  ['two-point numbers, undeclared', /two-point, not normal.*"draws": "two-point"/, onGrid(TWO_POINT, SEED)],
  [
    'three-point numbers on protocol 1, undeclared',
    /"draws": "three-point", with "protocol": 2/,
    inModes(THREE_POINT, { protocol: 1 }),
  ],
  ['uniform numbers declared as two-point', /uniform, not two-point/, onGrid(UNIFORM, { draws: 'two-point' })],
  ['normal numbers declared as three-point', /normal, not three-point/, byFft(NORMAL, { draws: 'three-point' })],
  ['clipped normal numbers declared as uniform', /are not uniform/, onGrid(clipped(2), { draws: 'uniform' })],
  [
    'two-point numbers that are 0 or 2',
    /do not have mean 0/,
    onGrid(
      drawing((normal) => 1 + Math.sign(normal())),
      { draws: 'two-point' },
    ),
  ],
];

const membersOf = (rows, refutedBy, cause) =>
  rows.map(([name, says, solver]) => ({ ...member([name, refutedBy, says, solver]), cause }));

export const ZOO_OF_STREAMS = [
  ...membersOf(REUSED, 'noise.stream', 'noise-reused'),
  ...membersOf(RESOLUTION, 'noise.stream', 'noise-resolution'),
  ...membersOf(TAILS, 'noise.tails', 'noise-tails'),
  ...membersOf(LAWS, 'noise.gaussian', 'other-draws'),
  ...membersOf(
    [['uniform numbers in the modes of a ring, undeclared', /"draws": "uniform"/, byFft(UNIFORM)]],
    'noise.tails',
    'other-draws',
  ),
];
