import { scanHtml } from '../../html/scan-html.js';
import { Body } from './body.js';

const bodyOf = (html, settings) =>
  Body.fromRecord(Body.of(html, scanHtml(html), { search: false, ...settings }).record);

test.each([true, false])(
  'the word count is the same whether it is made at once (%s) or on demand',
  (reading) => {
    expect(bodyOf('<p>Tea, 2 cups — 茶水</p>', { reading }).reading).toEqual({ words: 5, minutes: 1 });
  },
);

test.each([10, 400_000])('%d characters of HTML and text come back whole', (length) => {
  const text = '茶'.repeat(length);
  const body = bodyOf(`<p>${text}</p>`, { search: true });
  expect(body.html).toBe(`<p>${text}</p>`);
  expect(body.text).toBe(text);
});

test('a later body leaves an earlier one as it was', () => {
  const first = bodyOf('<p>One</p>');
  bodyOf('<p>Two</p>');
  expect(first.html).toBe('<p>One</p>');
});
