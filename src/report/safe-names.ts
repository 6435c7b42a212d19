/** Returns a function that hands each name back, numbered from its second use on. Case does not tell names apart. */
export function distinctNames(): (name: string) => string {
  const taken = new Set<string>();
  return (name) => {
    let candidate = name;
    for (let n = 2; taken.has(candidate.toLowerCase()); n++) candidate = `${name}-${n}`;
    taken.add(candidate.toLowerCase());
    return candidate;
  };
}

/** Any text as a name that is safe for a file on every system, for a link and for a LaTeX label. */
export function slug(text: string, fallback: string): string {
  const name = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^a-z\d]+/gi, '-')
    .slice(0, 80)
    .replace(/^-|-$/g, '');
  // Windows keeps these names for devices, whatever the extension.
  return /^(con|prn|aux|nul|com\d|lpt\d)$/i.test(name) ? `${name}-${fallback}` : name || fallback;
}
