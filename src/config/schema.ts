import * as v from 'valibot';
import { toPattern } from './to-pattern.js';

const text = v.string('must be text');
const name = v.pipe(text, v.nonEmpty('must not be empty'));
const flag = v.boolean('must be true or false');
const callback = v.function('must be a function');
const names = v.union([name, v.array(name)], 'must be text or a list of texts');
const wholeNumber = v.custom(
  (value) => Number.isInteger(value) && Number(value) > 0,
  'must be a whole number above 0',
);
const regularExpression = v.custom((value) => Object.prototype.toString.call(value) === '[object RegExp]');

const oneOf = <const T extends string[]>(...options: T) =>
  v.picklist(options, `must be one of ${options.map((option) => `'${option}'`).join(', ')}`);
const list = <T extends v.GenericSchema>(item: T) => v.array(item, 'must be a list');
const isObject = (value: unknown) => typeof value === 'object' && value !== null && !Array.isArray(value);
const anyObject = v.custom<Record<string, unknown>>(isObject, 'must be an object');

/** Unknown keys surface as issues of the `never` schema, whose message lists the valid ones. */
function section(required: v.ObjectEntries, optional: v.ObjectEntries): v.GenericSchema {
  const entries = { ...required };
  for (const [key, schema] of Object.entries(optional)) entries[key] = v.nullish(schema);
  const unknown = v.never(Object.keys(entries).join(' '));
  return v.lazy((value) => (isObject(value) ? v.objectWithRest(entries, unknown, 'is required') : anyObject));
}

function flagOrSection(entries: v.ObjectEntries): v.GenericSchema {
  return v.lazy((value) => (isObject(value) ? section({}, entries) : flag));
}

function accepts(attempt: (value: string) => unknown, message: string): v.GenericSchema {
  return v.pipe(
    text,
    v.check((value) => {
      try {
        return attempt(value) !== false;
      } catch {
        return false;
      }
    }, message),
  );
}

export function isLanguageTag(tag: string): boolean {
  try {
    return /^[a-z]{2,3}(-|$)/i.test(new Intl.Locale(tag).baseName);
  } catch {
    return false;
  }
}

const pattern = v.union(
  [regularExpression, accepts(toPattern, 'must be a regular expression or a glob')],
  'must be a regular expression or a glob',
);

const templateEntry = section(
  { template: name },
  {
    type: oneOf('post', 'page', 'listing'),
    filename: name,
    sortBy: names,
    transformer: callback,
    paginate: wholeNumber,
    groupBy: name,
    engine: oneOf('talc', 'jinja', 'braces'),
    tagTemplate: name,
  },
);

const site = section(
  {},
  {
    title: text,
    description: text,
    author: text,
    url: accepts(
      (url) => /^https?:$/.test(new URL(url).protocol),
      "must be an address such as 'https://example.org/blog'",
    ),
    language: accepts(isLanguageTag, "must be a language tag such as 'en' or 'pt-BR'"),
    accent: v.pipe(
      text,
      v.regex(/^(#[\da-f]{3,8}|[a-z]+|[a-z]+\([\w\s.,%/+-]+\))$/i, "must be a CSS colour such as '#0a7d55'"),
    ),
    stylesheet: name,
    labels: v.record(text, text, 'must be an object of texts'),
    links: v.record(text, text, 'must be an object of labels and addresses'),
  },
);

const rule = section(
  { stage: oneOf('pre', 'compile', 'post'), apply: callback },
  { source: pattern, destination: pattern },
);

export const configSchema = section(
  {},
  {
    assets: text,
    built: name,
    drafts: name,
    published: name,
    updating: name,
    static: v.union([name, v.literal(false)], 'must be a folder or false'),
    theme: name,
    dateFormat: name,
    timeZone: accepts(
      (timeZone) => timeZone === 'UTC' || new Intl.DateTimeFormat('en-US', { timeZone }),
      "must be a time zone such as 'Europe/Oslo'",
    ),
    slugs: oneOf('classic', 'unicode', 'publisher', 'filename'),
    permalink: accepts(
      (value) =>
        /:(slug|title)\b/.test(value) && !/:(?!(year|month|day|slug|title|folder|categories)\b)/.test(value),
      'must hold :slug, and may hold :year, :month, :day, :folder and :categories',
    ),
    pages: section(
      {},
      {
        directory: v.union([text, v.array(text)], 'must be a folder or a list of them'),
        partials: text,
        templates: list(templateEntry),
      },
    ),
    template: name,
    index: name,
    site,
    variables: anyObject,
    rules: list(rule),
    feeds: flag,
    feedAliases: list(name),
    sitemap: flag,
    search: flag,
    links: flag,
    dialect: oneOf('jekyll', 'hugo', 'zola', 'obsidian'),
    dialectSettings: anyObject,
    exclude: list(name),
    encoding: accepts(
      (label) => new TextDecoder(label),
      "must be an encoding such as 'windows-1251' or 'gbk'",
    ),
    taxonomies: list(name),
    shortcodes: v.union([name, flag], 'must be true, false or a folder'),
    data: v.union([name, v.literal(false)], 'must be a folder or false'),
    images: flagOrSection({ resize: flag, widths: list(wholeNumber), keepMetadata: flag }),
    socialCards: flagOrSection({ font: name }),
    check: section(
      {},
      { ignore: list(v.union([name, regularExpression], 'must be a glob or a regular expression')) },
    ),
    markdown: section(
      {},
      {
        plugins: list(
          v.custom(
            (value) => isObject(value) || typeof [value].flat()[0] === 'function',
            'must be an imported remark plugin, or [plugin, options]',
          ),
        ),
        highlight: flag,
        math: flag,
        alerts: flag,
        typography: flag,
        cjk: flag,
        attributes: flag,
        figures: flag,
        macros: v.record(text, text, 'must be an object of texts'),
      },
    ),
    git: section(
      {},
      {
        workflow: oneOf('branch', 'commit', 'off'),
        base: name,
        remote: name,
        push: flag,
        squash: flag,
        dates: flag,
        publishOnMerge: flag,
      },
    ),
  },
);
