import { readdirSync, readFileSync } from 'node:fs';
import { directionOf, languageName, pluralise, postLanguage, wordsFor } from './language.js';

const FOLDER = new URL('languages/files/', import.meta.url);
const read = (code) => JSON.parse(readFileSync(new URL(`${code}.json`, FOLDER), 'utf8'));

describe.each(readdirSync(FOLDER).map((name) => name.replace('.json', '')))('the translation %s', (code) => {
  test('has every label', () => {
    expect(Object.keys(read(code).labels)).toEqual(Object.keys(read('en').labels));
  });

  test.each(['readingTime', 'results'])('has a form of %s for every count', (key) => {
    const rules = new Intl.PluralRules(code);
    const needed = new Set(Array.from({ length: 200 }, (_, count) => rules.select(count))).add('other');
    expect(Object.keys(read(code)[key]).sort()).toEqual([...needed].sort());
  });
});

test.each([
  ['en', 1, '1 post found'],
  ['en-GB', 2, '2 posts found'],
  ['fr', 0, '0 article trouvé'],
  ['pl', 22, 'Znaleziono 22 wpisy'],
  ['pl', 12, 'Znaleziono 12 wpisów'],
  ['ru', 21, 'Найдена 21 запись'],
  ['ar-EG', 2, 'نتيجتان'],
  ['iw', 1, 'נמצא פוסט אחד'],
  ['zh-TW', 3, '找到 3 篇文章'],
  ['lv', 21, '21 posts found'],
])('in %s, %d results read "%s"', (language, count, expected) => {
  const words = wordsFor(language);
  expect(pluralise(words.results, count, words.language)).toBe(expected);
});

test.each([
  ['pt-BR', 'pt'],
  ['zh-CN', 'zh'],
  ['zh-HK', 'zh-Hant'],
  ['DE', 'de'],
  ['tlh', 'en'],
  ['de-a', 'en'],
])('%s gets the words of %s', (language, expected) => {
  expect(wordsFor(language).language).toBe(expected);
});

test("a site's labels win over a translation, and over its plurals", () => {
  const { labels, readingTime, results } = wordsFor('de', {
    archive: 'Alles',
    minutes: 'Min.',
    found: 'Treffer:',
  });
  expect(labels).toMatchObject({ archive: 'Alles', search: 'Suche' });
  expect(pluralise(readingTime, 1, 'de')).toBe('1 Min.');
  expect(pluralise(results, 2, 'de')).toBe('Treffer: 2');
});

test.each([
  ['fa', 'fa'],
  ['pt_br', 'pt-BR'],
  ['DE', 'de'],
  ['English', 'de'],
  ['"><script>', 'de'],
  [undefined, 'de'],
])('a post with lang %s on a German site is in %s', (lang, expected) => {
  expect(postLanguage({ metadata: { lang } }, { site: { language: 'de' } })).toBe(expected);
});

test.each([
  ['fa-IR', 'rtl'],
  ['az-Arab', 'rtl'],
  ['ug-Latn', 'ltr'],
  ['arn', 'ltr'],
])('%s runs %s', (language, direction) => {
  expect(directionOf(language)).toBe(direction);
});

test('a language is named in its own words', () => {
  expect(languageName('de')).toBe('Deutsch');
});
