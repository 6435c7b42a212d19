// Faulty solvers. Each is a correct one with one thing changed, and names the check that points at its cause.
import { LIMIT } from './zoo/limit.js';
import { NOISE } from './zoo/noise.js';
import { member } from './zoo/parts.js';
import { RATE } from './zoo/rate.js';
import { STRUCTURE } from './zoo/structure.js';

export const ZOO = [...LIMIT, ...STRUCTURE, ...NOISE, ...RATE].map(member);
