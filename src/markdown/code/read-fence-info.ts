export type LineRange = [first: number, last: number];

export interface FenceInfo {
  language?: string;
  title?: string;
  marked: LineRange[];
}

const LONGEST_INFO = 1_000;
const LANGUAGE = /^\s*(?!\{\s*\d)(?:\{\s*\.?)?([\p{L}\p{N}_][\p{L}\p{N}_+#.-]*)(?![^\s,:{}[])/u;
const TITLE = /(?:^|[\s,{])(?:title|filename|file|name|caption)=(?:"([^"]*)"|'([^']*)'|([^\s,}]+))/;
const RANGES = '\\d[\\d\\s,-]*';
const MARKED = new RegExp(
  `(?:^|[\\s,{])(?:hl_lines|mark_lines|highlight|mark|hl)=(\\[[^\\]]*\\]|"[^"]*"|'[^']*'|\\{[^}]*\\}|${RANGES})` +
    `|(?<!=)\\{\\s*(${RANGES})\\}`,
);

/** Reads what follows a fence, as Docusaurus, VitePress, Hugo, Zola, MkDocs, Pandoc and Qiita write it. */
export function readFenceInfo(info: string): FenceInfo {
  const [whole = '', language] = LANGUAGE.exec(info) ?? [];
  const rest = info.slice(whole.length, LONGEST_INFO).trimEnd();
  if (rest === '') return { language, marked: [] };

  const named = TITLE.exec(rest);
  const others = named ? rest.replace(named[0], ' ') : rest;
  // `js:a.js` and `js [a.js]`
  const bare = /^:(?!(?:no-)?line-numbers)([^\s{]+)|(?:^|\s)\[([^\]]+)\]/.exec(others);
  const title = named ? (named[1] ?? named[2] ?? named[3]) : (bare?.[1] ?? bare?.[2]);
  const [, keyed, braced] = MARKED.exec(others) ?? [];
  const marked = [...(keyed ?? braced ?? '').matchAll(/(\d+)(?:\s*-\s*(\d+))?/g)].map(
    ([, first, last]): LineRange => [Number(first), Number(last ?? first)],
  );
  return { language, title, marked };
}
