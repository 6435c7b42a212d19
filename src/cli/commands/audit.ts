import type { Command } from 'commander';
import { addReportingAction } from '../options.js';
import { addSuiteOptions, type SuiteOptions } from '../suite-options.js';

export function register(program: Command): void {
  const command = program
    .command('audit')
    .description("check the paper's claims, or your own")
    .argument('[claims]', 'a TypeScript or JavaScript module whose default export is a list of claims')
    .option('--full', "use the paper's own sizes, which takes minutes");
  addSuiteOptions(command, 'u^4 - u^5');
  addReportingAction(command, async (claims: string | undefined, options: SuiteOptions & { full?: boolean }) => {
    const [{ runFromCommand }, { auditReport }] = await Promise.all([
      import('../run-suite.js'),
      import('../../api/suite/report.js'),
    ]);
    const suite =
      claims === undefined
        ? (await import('../../../properties/suites.js')).paperSuite
        : (await import('../../harness/claims/user-module.js')).claimsSuite(claims);
    const full = options.full ?? false;
    const results = await runFromCommand(command, {
      suite,
      solver: { kind: 'builtin', scheme: 'backward-euler' },
      full,
    });
    return { report: auditReport(results, claims, full), failure: results.failure };
  });
}
