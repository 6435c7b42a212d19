// The WebAssembly kernel. Each f64x2 holds the same quantity for two paths, and no routine mixes the two lanes.
// It allocates nothing: ../kernel.ts lays out the memory and passes addresses.
export { exponentialStep, tame } from './collocation';
export { fftFromScrambled, fftToScrambled } from './fft';
export { chirpFilter, chirpIn, chirpOut, matrixTimes, rearrange } from './line';
export { normals } from './normal';
export { indicator } from './indicator';
export { inOrder, intervalsBeyond } from './level-set';
export { endSlope, largestQuotient, meanPower, weigh } from './pointwise';
export { halfSeries, horner, oddCubic, polynomial, quarticQuintic } from './polynomials';
export { analyse, analyseAll, synthesise, synthesiseAll } from './sine';
export { dot, product, productPlus, relax, sum, twoProducts } from './vector';
