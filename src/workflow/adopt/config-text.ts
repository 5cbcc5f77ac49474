import type { UserConfig } from '../../config/config.js';

const LINE_WIDTH = 100;

/** The text of `talc.config.js` for an adopted site. */
export function configText(config: UserConfig, tool: string): string {
  const comments: Partial<Record<keyof UserConfig, string>> = {
    dialect: `Files, metadata and the tags in posts are read as ${tool} reads them.`,
    dialectSettings: `What ${tool}'s config said of addresses. A change here can move pages.`,
    exclude: 'These are neither posts nor served.',
    shortcodes: 'Figures, videos and the like in a post, and your own from shortcodes/.',
    images: 'Photos are served in several sizes, and without the place where they were taken.',
    socialCards: 'A picture with the title, for links to a post that has no cover.',
    git: "With publishOnMerge, merging a draft's pull request on GitHub publishes it.",
  };
  const { dialectSettings, ...rest } = config;
  const entries = Object.entries({ ...rest, dialectSettings }).filter(
    ([key, value]) =>
      value !== undefined && (key === 'taxonomies' || !['[]', '{}'].includes(literal(value, ''))),
  );
  const lines = entries.flatMap(([key, value]) => {
    const comment = comments[key as keyof UserConfig];
    return [...(comment ? [`  // ${comment}`] : []), `  ${key}: ${literal(value, '  ')},`];
  });
  return `module.exports = {\n${lines.join('\n')}\n};\n`;
}

/** A value as JavaScript, on one line if it fits. */
function literal(value: unknown, indent: string): string {
  if (typeof value === 'string') return quoted(value);
  if (value instanceof Date) return quoted(value.toISOString());
  if (typeof value !== 'object' || value === null) return String(value);
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const items = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(
      ([key, item]) =>
        (isList ? '' : `${/^[a-z]\w*$/i.test(key) ? key : quoted(key)}: `) + literal(item, inner),
    );
  const [open, close] = isList ? '[]' : '{}';
  const flat = isList || items.length === 0 ? items.join(', ') : ` ${items.join(', ')} `;
  if (!flat.includes('\n') && inner.length + flat.length < LINE_WIDTH - 20) return `${open}${flat}${close}`;
  return `${open}\n${items.map((item) => `${inner}${item},\n`).join('')}${indent}${close}`;
}

function quoted(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (match) => (match === '\\"' ? '"' : match === "'" ? "\\'" : match));
  // The loader takes a file with `; export` in it for a module.
  return `'${escaped.replace(/;(?=\s*export)/g, '\\x3b')}'`;
}
