/** A regular expression, or text that holds one, or a glob such as `notes/*.txt`. */
export function toPattern(pattern: string | RegExp): RegExp {
  if (typeof pattern !== 'string') return pattern;
  if (!/(^|\/)\*/.test(pattern)) return new RegExp(pattern);
  const parts: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };
  return new RegExp(`(?:^|/)${pattern.replace(/\*\*\/?|[^\w/-]/g, (part) => parts[part] ?? `\\${part}`)}$`);
}
