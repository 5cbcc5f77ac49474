import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'parse5';
import { makeProject, post, readTree } from '../support/project.js';
import { REPOSITORY, start } from '../support/run.js';
import { built } from '../support/site.js';

function shapeOf(node) {
  if (node.nodeName === '#text') return node.value.replace(/\s+/g, ' ').trim();
  const attributes = Object.fromEntries((node.attrs ?? []).map(({ name, value }) => [name, value]));
  return {
    name: node.nodeName,
    data: node.data,
    attributes,
    children: (node.childNodes ?? []).map(shapeOf).filter(Boolean),
  };
}

const domOf = (tree) =>
  Object.fromEntries(
    Object.entries(tree).map(([path, text]) => [path, path.endsWith('.html') ? shapeOf(parse(text)) : text]),
  );

const BODY =
  '## Hello, World!\n\nSome *words*, **bold** and `code`.\n\n## Hello, World!\n\n- one\n- [two](https://example.org/a?b=c)\n\n> Quoted\n\n<aside>Raw</aside>';
const dated = (title, day, more = {}, body = BODY) =>
  post({ title, publish_date: `2020-0${day}-1${day} 08:01:00`, ...more }, body);

const SITES = {
  'templates, partials, loops, conditions and assets': {
    'talc.config.js': `module.exports = { assets: 'media', dateFormat: 'M/d/yyyy', pages: { directory: 'layout', templates: [
      { template: 'post.html', type: 'post' }, { template: 'index.html', type: 'listing' },
      { template: 'index.html', type: 'listing', filename: 'a-z.html', sortBy: ['title'] },
      { template: 'index.html', type: 'listing', filename: 'fresh.html', sortBy: ['update_date'] } ] } };`,
    'layout/head.html': '<title><!-- talc:title --></title>',
    'layout/post.html': `<!-- talc:import:head.html --><link rel="stylesheet" href="<!-- talc:asset:css/main.css -->"><time><!-- talc:publish_date --></time><!-- talc:content -->
      <ul><!-- talc:for:tags --><li><!-- talc:content --></li><!-- talc:endfor --></ul><i><!-- talc:tags --></i>
      <!-- talc:if:[update_date] --><b><!-- talc:update_date --></b><!-- talc:endif -->
      <!-- talc:if:[rating >= 4] --><p>Good</p><!-- talc:endif --><!-- talc:if:[mood !== 'sad'] --><p>Glad</p><!-- talc:endif -->`,
    'layout/index.html': `<!-- talc:for:files --><a href="<!-- talc:filename -->"><!-- talc:title --> <!-- talc:publish_date --></a>
      <!-- talc:for:tags --><b><!-- talc:content --></b><!-- talc:endfor --><!-- talc:endfor -->`,
    'media/css/main.css': 'body {}',
    'media/img/cat.png': 'cat',
    'published/a.md': dated('Tea & Toast!', 1, {
      tags: 'Food, drink',
      rating: 10,
      mood: 'calm',
      update_date: '2021-01-01 00:00:00',
    }),
    'published/b.md': dated(
      'A "good" day',
      3,
      { rating: 3, mood: 'sad' },
      '![Cat](%talc:asset:img/cat.png%)',
    ),
    'published/c.md': dated('Crème brûlée', 2),
  },
  'a transformer': {
    'talc.config.js': `module.exports = { pages: { directory: 't', templates: [{ template: 'post.html', type: 'post' },
      { template: 'tag.html', type: 'listing', transformer: require('./by-tag') }] } };`,
    'by-tag.js': `module.exports = (files) => [{ filename: 'count.html', template: 'count.html', files, metadata: { total: files.length } },
      ...[...new Set(files.flatMap((file) => file.tags))].map((tag) => ({ filename: 'tags/' + tag + '.html', metadata: { tag },
      files: files.filter((file) => file.tags.includes(tag)).map((file) => ({ ...file, year: file.publish_date.slice(0, 4) })) }))];`,
    't/post.html': '<!-- talc:content -->',
    't/count.html': '<p><!-- talc:total --></p>',
    't/tag.html':
      '<h1><!-- talc:tag --></h1><!-- talc:for:files --><p><!-- talc:filename --> <!-- talc:year --> <!-- talc:tag --></p><!-- talc:endfor -->',
    'published/a.md': dated('One', 1, { tags: 'x,y' }),
    'published/b.md': dated('Two', 2, { tags: 'y' }),
  },
  'an index beside a listing': {
    'talc.config.js': `module.exports = { index: 'old.html', pages: { directory: 't', templates: [
      { template: 'post.html', type: 'post' }, { template: 'list.html', type: 'listing' }] } };`,
    't/post.html': '<!-- talc:content -->',
    't/list.html': '<p>The listing</p>',
    't/old.html': '<p>The index</p>',
    'published/a.md': dated('One', 1),
  },
  'no templates, odd titles and collisions': {
    'talc.config.js': 'module.exports = { pages: { templates: [] } };',
    ...Object.fromEntries(
      ['Same', 'same', 'Save $5', '"Quoted"', "'Single'", '1 < 2', '¿Qué?', 'a_b.c'].map((title, at) => [
        `published/${at}.md`,
        dated(title, 1, {}, `Post ${at}`),
      ]),
    ),
  },
};

test.each(Object.keys(SITES))('the same files and DOM as the original Talc: %s', async (name) => {
  const files = { 'package.json': '{}', ...SITES[name] };
  const theirs = makeProject(files);
  const original = await start(
    process.execPath,
    [join(REPOSITORY, 'node_modules/talc-original/lib/index.js'), 'build'],
    { cwd: theirs },
  ).done;
  expect(original).toMatchObject({ code: 0, stderr: '' });
  expect(domOf((await built(files)).site)).toEqual(domOf(readTree(join(theirs, 'built'))));
});

test('the example blog builds without a warning', async () => {
  const root = makeProject();
  cpSync(join(REPOSITORY, 'examples/blog'), root, {
    recursive: true,
    filter: (path) => !/[\\/](built|\.talc)$/.test(path),
  });
  const { site, stderr } = await built({}, { root });
  expect(stderr).toBe('');
  expect(Object.keys(site)).toEqual(expect.arrayContaining(['index.html', 'feed.xml', 'about.html']));
});
