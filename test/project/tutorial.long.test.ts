import { test } from 'vitest';
import { expectExamplesToRun } from './manual.js';

test('the commands of the tutorial run, and print what it quotes', () => expectExamplesToRun('docs/tutorial.md'));
