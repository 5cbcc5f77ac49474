import { existsSync, readFileSync } from 'node:fs';
import type { Config } from '../config/config.js';
import { textOf, type Post } from '../content/post.js';
import { shippedPath } from '../fs/shipped.js';

/** A text for each plural category of a language, with `{n}` for the number. */
export type Plural = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string };

/** A file of `languages/files`. All but the English one were translated by a language model. */
interface Translation {
  labels: Record<string, string>;
  readingTime: Plural;
  results: Plural;
  /** A date without its year, as a date-fns pattern. */
  dayFormat: string;
}

/** The theme's words in one language, with the site's own labels laid over them. */
export interface Words extends Translation {
  /** The language that they are in: English, when the one asked for has no translation. */
  language: string;
}

const RIGHT_TO_LEFT =
  /^(ar|arc|ckb|dv|fa|he|iw|ks|ps|sd|syr|ug|ur|yi)(?!-latn)\b|-(adlm|arab|hebr|nkoo|syrc|thaa)\b/i;

export function directionOf(language: string): 'ltr' | 'rtl' {
  return RIGHT_TO_LEFT.test(language) ? 'rtl' : 'ltr';
}

export function siteLanguage({ site }: Pick<Config, 'site'>): string {
  return site.language ?? 'en';
}

/** The post's `lang` if that is a language tag, or else the site's language. */
export function postLanguage(post: Pick<Post, 'metadata'>, config: Pick<Config, 'site'>): string {
  const site = siteLanguage(config);
  const own = parseLanguage(textOf(post, 'lang'));
  return own === undefined || own.toLowerCase() === site.toLowerCase() ? site : own;
}

/** A tag in its usual spelling: `pt_br` gives `pt-BR`. Undefined for anything else, such as `English`. */
export function parseLanguage(written: string | undefined): string | undefined {
  if (written === undefined || !/^[a-z]{2,3}([-_][a-z\d]{1,8})*$/i.test(written)) return undefined;
  try {
    return Intl.getCanonicalLocales(written.replaceAll('_', '-'))[0];
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** What a language's own speakers call it. */
export function languageName(language: string): string {
  const tag = parseLanguage(language);
  return (tag && new Intl.DisplayNames([tag, 'en'], { type: 'language' }).of(tag)) ?? language;
}

/** A taxonomy is named by the label of its key, or else by the key. */
export function taxonomyName(key: string, { labels }: Words): string {
  const label = Object.hasOwn(labels, key) ? labels[key] : undefined;
  return label ?? key.charAt(0).toUpperCase() + key.slice(1).replace(/[-_]/g, ' ');
}

const listFormats = new Map<string, Intl.ListFormat>();

export function joinNames(names: string[], language: string): string {
  if (names.length < 2) return names.join('');
  const format = listFormats.get(language) ?? new Intl.ListFormat(language);
  listFormats.set(language, format);
  return format.format(names);
}

export function wordsFor(language: string, own: Record<string, string> = {}): Words {
  const code = translationCode(language);
  const { labels, readingTime, results, dayFormat } = readTranslation(code);
  return {
    language: code,
    labels: { ...labels, ...own },
    readingTime: own.minutes === undefined ? readingTime : { other: `{n} ${own.minutes}` },
    results: own.found === undefined ? results : { other: `${own.found} {n}` },
    dayFormat,
  };
}

const pluralRules = new Map<string, Intl.PluralRules>();

export function pluralise(forms: Plural, count: number, language: string): string {
  // Loading plural rules is a large part of a small build, so forms that are all alike go without.
  if (Object.values(forms).every((form) => form === forms.other))
    return forms.other.replace('{n}', String(count));
  const rules = pluralRules.get(language) ?? new Intl.PluralRules(language);
  pluralRules.set(language, rules);
  return (forms[rules.select(count)] ?? forms.other).replace('{n}', String(count));
}

const translations = new Map<string, Translation>();

function readTranslation(code: string): Translation {
  const translation =
    translations.get(code) ?? (JSON.parse(readFileSync(translationFile(code), 'utf8')) as Translation);
  translations.set(code, translation);
  return translation;
}

function translationCode(language: string): string {
  const tag = /^en\b/i.test(language) ? undefined : parseLanguage(language);
  if (tag === undefined) return 'en';
  const { language: base, script } = new Intl.Locale(tag).maximize();
  return [`${base}-${script}`, base].find((code) => existsSync(translationFile(code))) ?? 'en';
}

function translationFile(code: string): string {
  return shippedPath(`theme/languages/files/${code}.json`);
}
