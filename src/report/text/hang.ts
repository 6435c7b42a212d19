import { printable } from '../../text.js';

/** `text` after a head of `indent` columns, its later lines indented to match. */
export function hang(head: string, indent: number, text: string, width = Infinity): string {
  const room = Math.max(width - indent, 30);
  const lines = printable(text)
    .split('\n')
    .flatMap((line) =>
      line.length <= room ? [line] : (line.match(new RegExp(`\\S.{0,${room - 1}}(?=\\s|$)|\\S+`, 'g')) ?? []),
    );
  return head + lines.join(`\n${' '.repeat(indent)}`);
}
