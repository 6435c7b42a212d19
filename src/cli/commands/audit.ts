import type { Command } from 'commander';
import { AUDIT_DRIFT } from '../../api/options/commands.js';
import type { AuditRun } from '../../api/suite/audit.js';
import { addReportingAction } from '../options.js';
import { addSuiteOptions } from '../suite-options.js';

export function register(program: Command): void {
  const command = program
    .command('audit')
    .description("check the paper's claims, or your own")
    .argument('[claims]', 'a TypeScript or JavaScript module whose default export is a list of claims')
    .option('--full', "use the paper's own sizes, which takes minutes");
  addSuiteOptions(command, AUDIT_DRIFT);
  addReportingAction(command, async ([claims], options: AuditRun, caller) =>
    (await import('../../api/suite/audit.js')).runAudit({ ...options, claims }, caller),
  );
}
