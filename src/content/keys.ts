const KNOWN_KEYS = [
  ...['title', 'slug', 'tags', 'aliases', 'description', 'author', 'type', 'draft', 'published', 'cover'],
  ...['create_date', 'publish_date', 'update_date', 'publish_at', 'unpublish_date', 'date', 'lastmod'],
  ...['last_modified_at', 'permalink', 'url', 'path', 'redirect_from', 'articleFile'],
];

function fold(key: string): string {
  return key.toLowerCase().replace(/[\s_-]/g, '');
}

const BY_FOLDED = new Map(KNOWN_KEYS.flatMap((key) => [[key, key] as const, [fold(key), key] as const]));

/** `Title`, `publishDate` and `Publish-Date` are the keys Talc knows; any other key keeps its spelling. */
export function canonicalKey(key: string): string {
  return BY_FOLDED.get(key) ?? BY_FOLDED.get(fold(key)) ?? key;
}

export function isKnownKey(key: string): boolean {
  return KNOWN_KEYS.includes(key);
}

/** Keys whose value is a sentence, in which `#` is likelier a character than the start of a comment. */
export const PROSE_KEYS = ['title', 'description', 'summary', 'subtitle'];
