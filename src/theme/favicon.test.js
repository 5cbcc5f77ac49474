import { faviconSvg } from './favicon.js';

test.each([
  ['kitchen notes', 'K'],
  ['“Élan”', 'É'],
  ['<b> & co', 'B'],
  ['ßeta', 'ß'],
  ['雨の日', '雨'],
  ['किताब', 'कि'],
  ['👩🏽‍🍳 cooks', '👩🏽‍🍳'],
])('the icon of %s shows %s', (title, initial) => {
  expect(faviconSvg(title)).toContain(`>${initial}</text>`);
});

test('a title with no letter gets a dot', () => {
  expect(faviconSvg('~/')).toContain('<circle');
});

test('the icon has the accent colour', () => {
  expect(faviconSvg('A', 'teal')).toContain('fill="teal"');
});
