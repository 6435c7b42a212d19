// Whether a refuted solver is right for another length, boundary or kind of points than it declares.
//
// Its values diffuse for a short time. Every setting is then tried on the same values, with the length that fits best.
import { isError } from '../../errors.js';
import { l2Norm } from '../../numerics/norms.js';
import type { Domain } from '../../setting/domain.js';
import type { Grid } from '../../setting/grid.js';
import { unitDomains } from '../../setting/setting.js';
import { mean } from '../../stats/estimate.js';
import { show } from '../../text.js';
import type { Traced } from '../diagnosis/trace.js';
import { type Field, minus } from '../fields.js';
import { unlessOwnNoise } from './applicability.js';
import { type Run, vector, withinDriftTime } from './equation.js';
import { briefRun, drawnNormals, energy } from './own-noise.js';
import { quietTime } from './quiet-limit.js';
import { gridsFrom, withinLongestStep } from './step-limit.js';
import type { Subject } from './subject.js';

/** Small, so that a drift that is built in is all but linear. */
const START = [5e-4, 3e-4, 2e-4];

/** Diffusion times time, at most; and steps enough that the error in time moves the length by far less than 0.1%. */
const [SPREAD, STEPS] = [0.01, 256];

/** A setting fits if it leaves at most this share of the change unexplained. */
const FITS = 0.02;

/** Lengths closer than this are the same: a few times the error of the fit. */
const SAME_LENGTH = 0.003;

/** The eigenvalues of a spectral method, of central differences and of linear elements, over the true ones. */
const STENCILS: ((theta: number) => number)[] = [
  () => 1,
  (theta) => (2 - 2 * Math.cos(theta)) / theta ** 2,
  (theta) => (6 - 6 * Math.cos(theta)) / ((2 + Math.cos(theta)) * theta ** 2),
];

interface Fit {
  domain: Domain;
  /** As a multiple of the declared one. */
  length: number;
  misfit: number;
}

/** The x from 2^-30 to 2^30 at which `cost` is least, on ever finer lattices around the best so far. */
function minimise(cost: (x: number) => number): number {
  let best = 0;
  for (let [width, parts] = [30, 30]; width > 1e-5; [width, parts] = [width / parts, 4]) {
    const tried = vector(2 * parts + 1, (i) => best + ((i - 1 - parts) * width) / parts);
    const costs = tried.map((power) => cost(2 ** power));
    best = tried[costs.indexOf(Math.min(...costs))];
  }
  return 2 ** best;
}

/** `end` is what has become of the run's start, without the drift's growth. */
function fit(domain: Domain, run: Run, end: Field): Fit {
  const grid = domain.withPoints(run.grid.n);
  const start = grid.toModes(run.grid.toValues(run.initial));
  const change = l2Norm(minus(run.initial, end));
  const fits = STENCILS.map((stencil) => {
    const rates = grid.modes.map(({ waves }) =>
      waves.reduce(
        (sum, { eigenvalue, halfWaves }) =>
          sum + (eigenvalue && eigenvalue * stencil((halfWaves * Math.PI) / grid.cells)),
        0,
      ),
    );
    const misfit = (pace: number): number => {
      const due = start.map((c, i) => c * Math.exp(-pace * run.diffusion * run.time * rates[i]));
      return l2Norm(minus([...run.grid.toModes(grid.toValues(due))], end)) / change;
    };
    const pace = minimise(misfit);
    return { domain, length: pace ** -0.5, misfit: misfit(pace) };
  });
  return fits.reduce((a, b) => (b.misfit < a.misfit ? b : a));
}

async function endOf(subject: Subject, run: Run): Promise<Field> {
  const average = async (each: Run): Promise<Field> => {
    const paths = await subject.quiet(each);
    return vector(run.grid.size, (k) => mean(paths.map(([end]) => end[k - 1])));
  };
  const growth = Math.exp(run.drift.df(0) * run.time);
  const moved = async (steps: number): Promise<Field> =>
    minus(await average({ ...run, steps }), await average({ ...run, steps, initial: [] }));
  // Richardson's rule: on a long domain, the drift's error in time would pass for diffusion.
  const [coarse, fine] = [await moved(run.steps), await moved(2 * run.steps)];
  return fine.map((c, i) => (2 * c - coarse[i]) / growth);
}

/**
 * The setting that explains the run, if one does. The declared one, and then a default, goes before one that is no better.
 * On a far shorter interval than was declared, the start decays too far to measure, or an explicit scheme blows up.
 */
async function bestFit(subject: Subject, run: Run): Promise<Fit | 'too late' | undefined> {
  const end = await endOf(subject, run).catch((error: unknown) => {
    if (!isError(error, 'BlowUpError')) throw error;
  });
  if (!end || l2Norm(minus(run.initial, end)) > l2Norm(run.initial)) return 'too late';
  const domains = [subject.domain, ...(subject.solver.space === 'grid' ? unitDomains(subject.solver) : [])];
  const fits = domains.map((domain) => fit(domain, run, end));
  const least = Math.min(...fits.map(({ misfit }) => misfit));
  const best = fits.find(({ misfit }) => misfit <= Math.min(3 * least + 1e-6, FITS));
  return best && (run.diffusion * run.time) / best.length ** 2 > 4 * SPREAD ? 'too late' : best;
}

/** The fit on this grid, over the longest time that allows one. */
async function fitOn(subject: Subject, grid: Grid): Promise<Fit | undefined> {
  const equation = subject.equation({ diffusion: 1 });
  const time = Math.min(SPREAD / equation.diffusion, quietTime(subject, equation));
  const run = withinLongestStep(
    subject,
    withinDriftTime({ ...equation, grid, steps: STEPS, initial: subject.domain.onEachAxis(START), time }, 0.1),
  );
  for (const share of [1, 1e-2, 1e-4, 1e-6]) {
    const found = await bestFit(subject, { ...run, time: share * run.time });
    if (found !== 'too late') return found;
  }
  return undefined;
}

/** The least change in the noise's variance that is told from none: half of it is three standard errors. */
const HEARD = 0.066;

/** Whether the solver's own noise suits this multiple of the length better than the declared one, where that can be told. */
async function noiseAgrees(subject: Subject, length: number): Promise<boolean | undefined> {
  const { solver, setting, domain } = subject;
  if (unlessOwnNoise(subject) !== undefined || solver.space === 'modes' || !setting.noise.isWhite) return undefined;
  if (domain.dimension * Math.abs(Math.log(length)) < HEARD) return undefined;
  const run = briefRun(subject, { sigma: 1 }, { grid: subject.domain.grid(128), steps: 8 });
  // The run is brief on the shorter of the two intervals.
  const brief = { ...run, time: run.time * Math.min(length ** 2, 1) };
  const draws = (await drawnNormals(subject, brief, subject.seed, 256)).flat();
  const seen = Math.log(mean(draws.map((draw) => energy(draw, 1, 8) / 8)));
  return Math.abs(seen + domain.dimension * Math.log(length)) < Math.min(Math.abs(seen), 0.1);
}

/** The simplest number, or multiple of π, that the measured length allows. */
function roundLength(length: number): string {
  const [plain, turns] = [length, length / Math.PI].map((x) =>
    [1, 2, 3].map((digits) => Number(x.toPrecision(digits))),
  );
  const miss = (x: number): number => Math.abs(x / length - 1);
  const simple = [plain[0], plain[1], turns[0] * Math.PI, turns[1] * Math.PI].sort((a, b) => miss(a) - miss(b));
  return String([simple[0], plain[2]].find((x) => miss(x) < SAME_LENGTH / 3) ?? Number(length.toPrecision(4)));
}

/** For which setting the solver is right, and how to declare it; nothing if no other one fits. */
export async function otherSetting(subject: Subject): Promise<Traced | undefined> {
  const [grids, declared] = [gridsFrom(subject, 48, 2), subject.declared.domain];
  const coarse = await fitOn(subject, grids[0]);
  const fine = coarse && grids[1] ? await fitOn(subject, grids[1]) : coarse;
  if (!coarse || !fine) return undefined;
  if (coarse.domain.boundary !== fine.domain.boundary || coarse.domain.points !== fine.domain.points) return undefined;

  // A spacing that is out by a cell makes the length depend on 1/n, which is extrapolated to 0.
  const drift = grids.length > 1 ? ((fine.length - coarse.length) * grids[0].n) / (grids[1].n - grids[0].n) : 0;
  const length = fine.length + drift;
  // On one grid, that slip cannot be told from a length that is a cell or two off.
  const mayBeSlip = grids.length === 1 && fine.domain === subject.domain;
  const isOtherLength = Math.abs(length - 1) > (mayBeSlip ? 2.5 / grids[0].n : SAME_LENGTH);
  const agrees = isOtherLength ? await noiseAgrees(subject, length) : true;
  if (agrees === false || (fine.domain === subject.domain && !isOtherLength)) return undefined;

  const { boundary, points, layout } = fine.domain;
  const hasOtherSpacing = Math.abs(drift / length) > SAME_LENGTH;
  if (hasOtherSpacing && boundary === declared.boundary && !isOtherLength) {
    const statement = `The solver treats the boundary as for the points "${points}", but declares "${declared.points}".`;
    return { cause: 'boundary', statement, remedy: declared.layout.rule };
  }
  const sides = declared.lengths.map((side) => (isOtherLength ? roundLength(length * side) : String(side)));
  const [meant, shown] = [
    sides.length > 1 ? `[${sides.join(', ')}]` : sides[0],
    sides.map((side) => show(Number(side))),
  ];
  const isDefault = unitDomains().find((domain) => domain.boundary === boundary)!.points === points;
  const named = isDefault && subject.solver.points === undefined ? '' : `, "points": "${points}"`;
  const statement = `The solver's diffusion is right for a different domain from the one it declares: length ${shown.join(' by ')}, ${boundary}, points "${points}".`;
  const remedy = [
    `If that is meant, declare "protocol": 2, "domain": { "length": ${meant}, "boundary": "${boundary}" }${named}.`,
    ...(hasOtherSpacing
      ? [
          `The grid spacing must then be ${shown.map((side) => `${side}/${layout.cells}`).join(' by ')}, which it is not.`,
        ]
      : []),
  ].join(' ');
  if (agrees || fine.domain !== subject.domain) return { cause: 'other-domain', statement, remedy };
  return {
    cause: 'diffusion',
    factor: length ** -2,
    statement: `The solver behaves as if the diffusion were ${show(length ** -2, 3)} times what was asked, or as if the length were ${shown.join(' by ')}.`,
    remedy: `Look at the constant in front of the Laplacian, and at the length. ${remedy.replace('that is meant', 'that length is meant')}`,
  };
}
