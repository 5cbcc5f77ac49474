const MAX_TITLE = 60;

/** A title as text in a commit message, where GitHub would act on `[skip ci]` or `fixes #1`. */
function quoteTitle(title: string): string {
  const characters = [...title.replace(/[\s\p{Cc}]+/gu, ' ').trim()];
  const short =
    characters.length > MAX_TITLE ? `${characters.slice(0, MAX_TITLE - 1).join('')}…` : characters.join('');
  const inert = short
    .replace(/\[([^[\]]*\b(?:skip|no)\b[^[\]]*)\]/gi, '($1)')
    .replace(/\b(close[sd]?|fix(?:e[sd])?|resolve[sd]?)(:? (?:[\w.-]+\/[\w.-]+)?)#(?=\d)/gi, '$1$2no. ');
  return `"${inert}"`;
}

export function commitMessage(verb: string, titles: string[]): string {
  if (titles.length === 1) return `${verb} ${quoteTitle(titles[0] ?? '')}`;
  return `${verb} ${titles.length} posts\n\n${titles.map((title) => `- ${quoteTitle(title)}`).join('\n')}`;
}
