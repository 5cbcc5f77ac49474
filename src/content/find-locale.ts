import type { Locale } from 'date-fns';
import * as locales from 'date-fns/locale';

/** The date-fns locale nearest to a language tag; undefined means English. */
export function findLocale(language: string): Locale | undefined {
  const all: Locale[] = Object.values(locales);
  const { language: base, region } = new Intl.Locale(language).maximize();
  const codes = [language, `${base}-${region}`, base === 'no' ? 'nb' : base].map((code) =>
    code.toLowerCase(),
  );
  return codes.map((code) => all.find((locale) => locale.code.toLowerCase() === code)).find(Boolean);
}
