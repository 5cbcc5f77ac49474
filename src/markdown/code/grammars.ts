import type { LanguageFn } from 'highlight.js';

type Highlighter = (code: string) => string;

interface Grammar {
  load(): Promise<{ default: LanguageFn }>;
  aliases?: string[];
  embeds?: string[];
}

/** Each of these loads alone. Any other language loads all of highlight.js. */
const COMMON: Record<string, Grammar> = {
  bash: { load: () => import('highlight.js/lib/languages/bash'), aliases: ['sh', 'zsh'] },
  c: { load: () => import('highlight.js/lib/languages/c') },
  cpp: { load: () => import('highlight.js/lib/languages/cpp'), aliases: ['c++', 'cc', 'cxx', 'hpp'] },
  css: { load: () => import('highlight.js/lib/languages/css') },
  diff: { load: () => import('highlight.js/lib/languages/diff'), aliases: ['patch'] },
  go: { load: () => import('highlight.js/lib/languages/go'), aliases: ['golang'] },
  ini: { load: () => import('highlight.js/lib/languages/ini'), aliases: ['toml'] },
  java: { load: () => import('highlight.js/lib/languages/java') },
  javascript: {
    load: () => import('highlight.js/lib/languages/javascript'),
    aliases: ['js', 'jsx', 'mjs', 'cjs'],
    embeds: ['xml', 'css'],
  },
  json: { load: () => import('highlight.js/lib/languages/json'), aliases: ['jsonc', 'json5'] },
  python: { load: () => import('highlight.js/lib/languages/python'), aliases: ['py', 'python3'] },
  ruby: { load: () => import('highlight.js/lib/languages/ruby'), aliases: ['rb'] },
  rust: { load: () => import('highlight.js/lib/languages/rust'), aliases: ['rs'] },
  shell: {
    load: () => import('highlight.js/lib/languages/shell'),
    aliases: ['console', 'shell-session', 'sh-session', 'shellsession'],
    embeds: ['bash'],
  },
  sql: { load: () => import('highlight.js/lib/languages/sql') },
  typescript: {
    load: () => import('highlight.js/lib/languages/typescript'),
    aliases: ['ts', 'tsx'],
    embeds: ['xml', 'css'],
  },
  xml: {
    load: () => import('highlight.js/lib/languages/xml'),
    aliases: ['html', 'svg'],
    embeds: ['css', 'javascript'],
  },
  yaml: { load: () => import('highlight.js/lib/languages/yaml'), aliases: ['yml'] },
};
const PLAIN = new Set([
  'text',
  'txt',
  'plain',
  'plaintext',
  'none',
  'nohighlight',
  'output',
  'mermaid',
  'math',
]);
const loaded = new Map<string, Promise<Highlighter | undefined>>();

/** Undefined for a language that has no grammar. */
export function loadHighlighter(written: string): Promise<Highlighter | undefined> {
  const typed = written.toLowerCase().replace(/[{:,].*/, '');
  const highlighter = loaded.get(typed) ?? load(typed);
  loaded.set(typed, highlighter);
  return highlighter;
}

async function load(typed: string): Promise<Highlighter | undefined> {
  if (PLAIN.has(typed)) return undefined;
  const common = Object.entries(COMMON).find(
    ([name, { aliases }]) => name === typed || aliases?.includes(typed),
  );
  const language = common?.[0] ?? typed;
  // An instance each: a grammar colours embedded code by whatever else is registered, and the result must
  // not depend on which posts came before.
  const instance = common
    ? (await import('highlight.js/lib/core')).default.newInstance()
    : (await import('highlight.js')).default;
  for (const name of common ? [language, ...(common[1].embeds ?? [])] : []) {
    instance.registerLanguage(name, (await (COMMON[name] as Grammar).load()).default);
  }
  if (!instance.getLanguage(language)) return undefined;
  return (code) => instance.highlight(code, { language, ignoreIllegals: true }).value;
}
