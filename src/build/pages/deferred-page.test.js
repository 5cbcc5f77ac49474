import { dated, OWN_TEMPLATE, plan } from '../../../test/support/plan.js';
import { png } from '../../../test/support/site.js';

const FILES = { 'published/a.md': dated({}, 'Tea ![p](p.png)'), 'published/p.png': png(1, 1) };

async function keyOf(files) {
  const { site } = await plan({ ...FILES, ...files }, { ...OWN_TEMPLATE, links: true });
  return site.outputs.get('a.html').key();
}

test("a page's key is the same when another post changes", async () => {
  expect(await keyOf({ 'published/b.md': dated({ title: 'B' }) })).toBe(await keyOf({}));
});

test.each([
  ['its text', { 'published/a.md': dated({}, 'Tin ![p](p.png)') }],
  ['the size of its image', { 'published/p.png': png(2, 1) }],
  ['its template', { 'post.html': '<!-- talc:content -->!' }],
])("a page's key changes with %s", async (_, files) => {
  expect(await keyOf(files)).not.toBe(await keyOf({}));
});

test.each([
  ['prints it twice', '<!-- talc:content --><!-- talc:content -->', '<p>é</p>\n<p>é</p>\n'],
  ['encodes it', '<!-- talc:json:content -->', '"\\u003cp\\u003eé\\u003c/p\\u003e\\n"'],
  ['filters it', '{{ content | striptags }}', 'é'],
  ['holds what looks like a slot', 'Text \0talc-slot\0<!-- talc:content -->', 'Text \0talc-slot\0<p>é</p>\n'],
])("a template that %s gets the post's real HTML", async (_, template, html) => {
  const { text } = await plan({ 'published/a.md': dated({}, 'é'), 'post.html': template }, OWN_TEMPLATE);
  expect(await text('a.html')).toBe(html);
});
