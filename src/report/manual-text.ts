import type { CheckResult } from '../harness/check.js';
import type { Entry } from '../harness/manual.js';
import { INSTALLED_COMMAND, shellCommand } from '../text.js';

/** Where a check's entry is, and the command that prints it. The command comes last, so that it is easily copied. */
export function manualLine(
  { id, manual }: Partial<Pick<CheckResult, 'id' | 'manual'>>,
  launcher = INSTALLED_COMMAND,
): string | undefined {
  return id && manual && `${manual}, printed by: ${shellCommand([...launcher, 'explain', id])}`;
}

/** The paragraphs of an entry without their Markdown, one line each. A link keeps its page, from the top of the package. */
export function plainParagraphs({ text, place }: Entry): string[] {
  const target = (link: string): string => new URL(link, `file:///${place}`).href.replace('file:///', '');
  const plain = (prose: string): string =>
    prose.replace(/\\(\p{P}|[|<>+=^~$])|\*\*/gu, (_, escaped?: string) => escaped ?? '');
  return text.split(/\n\n+|\n(?=(?:-|\d+\.) )/).map((paragraph) =>
    paragraph
      .replace(/\s*\n\s*/g, ' ')
      .replace(/\[([^\][]*)\]\(([^)\s]+)\)/g, (_, label: string, link: string) => `${label} (${target(link)})`)
      .split('`')
      .map((part, i) => (i % 2 === 0 ? plain(part) : part))
      .join('`'),
  );
}
