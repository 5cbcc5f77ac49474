import { rewriteReferences } from './rewrite-references.js';

const RENAMES = new Map([
  ['image.png', 'image-2.png'],
  ['a b.png', 'a b-2.png'],
]);

test.each([
  ['an image', '![x](image.png "T")', '![x](image-2.png "T")'],
  ['a link with ./ and a fragment', '[x](./image.png#top)', '[x](image-2.png#top)'],
  ['an encoded space', '![x](a%20b.png)', '![x](a%20b-2.png)'],
  ['angle brackets', '![x](<a b.png>)', '![x](<a b-2.png>)'],
  ['a definition', '[x]: image.png', '[x]: image-2.png'],
  ['HTML', '<img src="a b.png" srcset="image.png 2x">', '<img src="a%20b-2.png" srcset="image-2.png 2x">'],
  ['an embed', '![[image.png|200]]', '![[image-2.png|200]]'],
  ['a cover', '---\r\ncover: "a b.png"\r\n---', '---\r\ncover: "a b-2.png"\r\n---'],
  ['a shortcode', '{{< figure src="image.png" >}}', '{{< figure src="image-2.png" >}}'],
])('renames the file in %s', (_, text, expected) => {
  expect(rewriteReferences(text, RENAMES)).toBe(expected);
});

test.each([
  ['a longer name', '![x](my-image.png)'],
  ['another folder', '![x](old/image.png)'],
  ['another host', '![x](https://example.org/image.png)'],
  ['inline code', '`![x](image.png)`'],
  ['a fence', '```\n![x](image.png)\n```'],
  ['prose', 'I saved image.png today.'],
])('leaves %s alone', (_, text) => {
  expect(rewriteReferences(text, RENAMES)).toBe(text);
});
