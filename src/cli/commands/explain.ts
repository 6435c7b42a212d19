import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('explain')
    .description('say what a check tests, which faults it catches, its power, and what to do if it refutes')
    .argument('[check]', 'its id, such as noise.scale, or a subject, such as noise; without one, list them all')
    .action(async (name: string | undefined) => {
      const { explanation } = await import('../explanation.js');
      process.stdout.write(explanation(name, process.stdout.isTTY ? process.stdout.columns : undefined));
      process.exitCode = 0;
    });
}
