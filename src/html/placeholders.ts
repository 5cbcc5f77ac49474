// A post's HTML must not depend on the rest of the site, or it could not be cached. What only the site can
// resolve is left in it as a placeholder, which is spelled so that neither URL encoding nor HTML escaping alters it.
const PREFIX = 'Zq-talc-7c1f4e9a-';
const PREFIX_BYTES = Buffer.from(PREFIX);
const PLACEHOLDER = new RegExp(`${PREFIX}(asset|wiki|embed)-([0-9a-f]*)-`, 'g');

export type PlaceholderKind = 'asset' | 'wiki' | 'embed';

export function writePlaceholder(kind: PlaceholderKind, target: string): string {
  return `${PREFIX}${kind}-${Buffer.from(target).toString('hex')}-`;
}

export function hasPlaceholders(html: string | Buffer): boolean {
  return typeof html === 'string' ? html.includes(PREFIX) : html.includes(PREFIX_BYTES);
}

export function* findPlaceholders(
  html: string,
): Generator<{ kind: PlaceholderKind; target: string; start: number; end: number }> {
  if (!hasPlaceholders(html)) return;
  for (const { 0: whole, 1: kind, 2: hex = '', index } of html.matchAll(PLACEHOLDER)) {
    yield {
      kind: kind as PlaceholderKind,
      target: Buffer.from(hex, 'hex').toString(),
      start: index,
      end: index + whole.length,
    };
  }
}

/** Text as a reader sees it: a wikilink is its label, and an embed is nothing. */
export function spellPlaceholders(text: string): string {
  if (!hasPlaceholders(text)) return text;
  return text.replace(PLACEHOLDER, (_, kind: string, hex: string) =>
    kind === 'embed' ? '' : Buffer.from(hex, 'hex').toString().replace(/^.*\|/, ''),
  );
}

// With its closing %, when the path may hold spaces, or without.
const ASSET =
  /%talc:asset:(?:((?:[^%\n"<>]|%20){0,500}?\.\w+|[^\s%"<>]+)%(?!20|talc:)|((?:[^\s%"'<>)]|%20)*[^\s%"'<>).,]))/g;

/** Replaces each `%talc:asset:path%` as an author writes it. */
export function replaceAssets(
  text: string,
  replace: (path: string, offset: number, length: number) => string,
): string {
  return text.replace(ASSET, (whole, closed: string | undefined, open: string, offset: number) =>
    replace((closed ?? open).replaceAll('%20', ' '), offset, whole.length),
  );
}
