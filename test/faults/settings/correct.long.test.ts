import { test } from 'vitest';
import { expectNoObjection } from '../verdicts.js';
import { CORRECT_IN_SETTINGS } from './correct.js';

// The calibration runs them all.
const sample = CORRECT_IN_SETTINGS.filter((_, i) => i % 6 === 2);

test.each(sample)('no check objects to: $name', (solver) => expectNoObjection(solver));
