import type { SuiteRun } from '../../harness/runner/suite.js';
import type { Caller, Outcome } from '../caller.js';
import { type AUDIT, AUDIT_DRIFT, type Checked } from '../options/commands.js';
import { holdsObjects, replayCommand } from '../replay.js';
import { auditReport } from './report.js';
import { runChecks } from './run.js';

/** `claims` is the path of a module, or what should be claims; without it the paper is audited. */
export type AuditRun = Checked<typeof AUDIT> & { claims?: string | unknown[] };

/** What messages call claims that are in memory. */
const LIST = 'the list';

async function suiteOf({ claims }: AuditRun): Promise<SuiteRun['suite']> {
  if (claims === undefined) return (await import('../../../properties/suites.js')).paperSuite;
  const { claimsSuite, readClaims } = await import('../../harness/claims/user-module.js');
  return typeof claims === 'string' ? claimsSuite(claims) : readClaims(claims, LIST);
}

export async function runAudit(options: AuditRun, caller: Caller): Promise<Outcome> {
  const { claims, full = false, drift = AUDIT_DRIFT } = options;
  const results = await runChecks({ ...options, drift }, caller, {
    suite: await suiteOf(options),
    solver: { kind: 'builtin', scheme: 'backward-euler' },
    replay: holdsObjects(options) ? undefined : replayCommand([...caller.launcher, 'audit'], options),
    full,
  });
  return { report: auditReport(results, Array.isArray(claims) ? LIST : claims, full), failure: results.failure };
}
