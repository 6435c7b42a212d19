// Faulty solvers with coloured noise, with multipliers and on rectangles. Each is a correct one with one thing changed.
import { member } from '../zoo/parts.js';
import { KERNELS, SPECTRA } from './colour-faults.js';
import { CALCULUS, MULTIPLIERS } from './multiplier-faults.js';
import { AXES, PLANE_NOISE } from './rectangle-faults.js';

export const ZOO_OF_FIELDS = [...SPECTRA, ...KERNELS, ...MULTIPLIERS, ...CALCULUS, ...AXES, ...PLANE_NOISE].map(member);
