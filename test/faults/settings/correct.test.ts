import '../../support/uncounted.js';
import { test } from 'vitest';
import { expectNoObjection } from '../verdicts.js';
import { CORRECT_IN_SETTINGS } from './correct.js';

test.each(CORRECT_IN_SETTINGS)('no check objects to: $name', (solver) => expectNoObjection(solver));
