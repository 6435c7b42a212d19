import { test } from 'vitest';
import { expectNoObjection } from '../verdicts.js';
import { CORRECT_FIELDS } from './correct.js';

test.each(CORRECT_FIELDS)('no check objects to: $name', (solver) => expectNoObjection(solver));
