// Run with: npx --no-install vitest run
import { describeSolver } from 'spde-check/vitest';

// To catch changes too, record a baseline with `npx --no-install spde-check verify ./solver.ts --golden baseline --update`,
// and pass { golden: 'baseline' } as a second argument.
describeSolver('./solver.ts');
