import { filesInMemory } from '../../test/shortcodes/expand.js';
import { Diagnostics } from '../diagnostics/diagnostics.js';
import { detectEngine, loadTemplate } from './load-template.js';

async function render(template, engine) {
  const diagnostics = new Diagnostics();
  const files = filesInMemory({ t: template, part: '[{a}]' });
  const host = { files, diagnostics, directories: ['.'], useAsset: (name) => name, isVariable: () => false };
  const loaded = await loadTemplate(host, { template: 't', engine }, {});
  diagnostics.throwErrors();
  return loaded.render([{ a: '<', b: { c: 'd' } }], { root: '../' });
}

test.each([
  ['a.njk', '', 'jinja'],
  ['a.html', '{{ title }}', 'jinja'],
  ['a.html', '<!-- talc:title -->{{ title }}', 'talc'],
  ['a.html', '{article_categories}', 'braces'],
  ['a.html', '<IMPORT class="a" src=b>', 'braces'],
  ['a.html', '<script>"<import src=b>"</script>', 'talc'],
])('%s with %j is in %s', (file, text, engine) => {
  expect(detectEngine({ file, text })).toBe(engine);
});

test.each([
  ['{a} {b.c} {b.x} {x} ${a}', '&lt; d {b.x} {x} ${a}'],
  ['<title>{a}</title><i title="{a}">', '<title>&lt;</title><i title="&lt;">'],
  ['<script>{a}</script >{a}<style>{a}</style>', '<script>{a}</script >&lt;<style>{a}</style>'],
  ['<i title="<script>">{a}', '<i title="<script>">&lt;'],
  ['<import id="x" src=part></import>.', '[&lt;].'],
])('in braces %j gives %j', async (template, html) => {
  expect(await render(template, 'braces')).toBe(html);
});

test('an index by category needs its two other templates', async () => {
  await expect(render('{article_categories}')).rejects.toThrow('t: cannot find the template "t_category"');
});

test.each([
  ['<base href="/">', 'a.css'],
  ['<base href="<!-- talc:x -->">', 'a.css'],
  ["<base href='<!-- talc:x -->'>", 'a.css'],
  ['<!-- <base href="/"> -->', '../a.css'],
])('after %j an asset is at %s', async (head, path) => {
  expect((await render(`${head} <!-- talc:asset:a.css -->`)).split(' ').at(-1)).toBe(path);
});

test.each([
  ['<meta charset=latin1>', '<meta charset=utf-8>'],
  [
    '<meta http-equiv="Content-Type" content="text/html; charset=latin1">',
    '<meta http-equiv="Content-Type" content="text/html; charset=utf-8">',
  ],
  ['<?xml version="1.0" encoding="latin1"?>', '<?xml version="1.0" encoding="utf-8"?>'],
])('a template that was not saved as UTF-8 has %s corrected', async (declared, corrected) => {
  expect(await render(Buffer.from(`${declared}café`, 'latin1'))).toBe(`${corrected}café`);
});
