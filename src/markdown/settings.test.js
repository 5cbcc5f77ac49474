import { applyDefaults } from '../config/apply-defaults.js';
import { settingsFor } from './settings.js';

const OWN_TEMPLATES = { pages: { templates: [{ template: 'post.html', type: 'post' }] } };
const settings = (user, lang, post) => settingsFor(applyDefaults(user, '/site'), lang, post);

test.each(['alerts', 'attributes', 'cjk', 'figures', 'highlight', 'players'])(
  '%s is on with the theme, and off with own templates',
  (key) => {
    expect(settings({})[key]).toBe(true);
    expect(settings(OWN_TEMPLATES)[key]).toBe(false);
  },
);

test('players come with `images` too', () => {
  expect(settings({ ...OWN_TEMPLATES, images: true }).players).toBe(true);
});

test.each([
  [{ slugs: 'classic' }, {}, { headingIds: 'classic', oldHeadingIds: undefined }],
  [{ slugs: 'publisher' }, {}, { headingIds: 'github', oldHeadingIds: 'classic' }],
  [{ slugs: 'classic' }, { isTemplar: true }, { headingIds: 'templar', oldHeadingIds: 'classic' }],
])('the heading ids of %j and %j are %j', (user, post, expected) => {
  expect(settings(user, undefined, post)).toMatchObject(expected);
});

test.each([
  ['fr', 'fr'],
  [undefined, 'de'],
])('a post in %s on a German site gets the typography of %s', (lang, expected) => {
  expect(settings({ markdown: { typography: true }, site: { language: 'de' } }, lang).typography).toBe(
    expected,
  );
});

test('a post can opt out of typography', () => {
  expect(
    settings({ markdown: { typography: true } }, 'en', { typography: false }).typography,
  ).toBeUndefined();
});
