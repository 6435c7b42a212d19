import fc from 'fast-check';
import { field, modeCount } from '../../../src/harness/claims/arbitraries.js';
import { inequality } from '../../../src/harness/claims/inequality.js';
import { eigenvalue } from '../../../src/numerics/basis.js';
import { l2Norm, sobolevNorm } from '../../../src/numerics/norms.js';

export const projectionError = inequality({
  id: 'projection.error',
  claim: 'Dropping the modes beyond N costs at most (π(N+1))^-γ times the H^γ norm.',
  source: 'Proof of Theorem 3.1',
  tex: String.raw`\|(\mathrm{Id}-\mathcal P_N)\,v\| \le \lambda_{N+1}^{-\gamma/2}\,\|v\|_\gamma`,
  forAll: { v: field({ modes: 48 }), n: modeCount({ max: 32 }), gamma: fc.nat(20).map((tenths) => tenths / 10) },
  left: ({ v, n }) => l2Norm(Float64Array.from(v.slice(n))),
  right: ({ v, n, gamma }) => eigenvalue(n + 1) ** (-gamma / 2) * sobolevNorm(Float64Array.from(v), gamma),
});
