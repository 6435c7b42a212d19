// The public API of `spde-check`. What is exported here is kept for good: see docs/api.md.
export { audit, converge, inspect, solve, verify } from './api/library/calls.js';
export type { SolverUnderTest } from './api/options/solver.js';
export type {
  AuditOptions,
  ConvergeOptions,
  InspectOptions,
  Solution,
  SolveOptions,
  VerifyOptions,
} from './api/options/types.js';
export { InputError } from './errors.js';
export { admissibleDrift, field, magnitude, modeCount, real, time, timeStep } from './harness/claims/arbitraries.js';
export { boundedRatio } from './harness/claims/bounded-ratio.js';
export type { Check, CheckResult, Context, Finding, Verdict } from './harness/check.js';
export type { Figure, Table } from './harness/exhibits.js';
export { identity, inequality } from './harness/claims/inequality.js';
export { moment } from './harness/claims/moment.js';
export { rate } from './harness/claims/rate.js';
export type { Cause } from './harness/diagnosis/causes.js';
export type { Diagnosis } from './harness/diagnosis/diagnose.js';
export type { Report } from './harness/report.js';
export { checkDrift, type DriftOptions, type DriftResult } from './api/drift/check.js';
export type { InspectResult } from './api/inspect/result.js';
export type { OrderResult } from './api/order/result.js';
export { auditTable, type TableOptions } from './api/order/report.js';
export type { Solver, SolverDescription, SolveReply, SolveRequest } from './solver/solver.js';
