import { readFileSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { XMLValidator } from 'fast-xml-parser';
import Parser from 'rss-parser';
import { clone, commitFiles, git, makeRepository } from '../support/git.js';
import { makeProject, post, read, readTree, writeFiles } from '../support/project.js';
import { talcOk } from '../support/run.js';
import { build, built, DATE, ownTemplates, png, themed } from '../support/site.js';

const SHOW = '<!-- talc:title -->|<!-- talc:publish_date -->|<!-- talc:tags -->|<!-- talc:content -->';
const dated = (title, more, body) => post({ title, publish_date: DATE, ...more }, body);
const CLEAN = `---\ntitle: Café\ntags: [tea, tin]\npublish_date: ${DATE}\n---\n\nOne ‘two’\n\n---\n\nthree\n`;
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
const windows = (text) => Buffer.from(text.replace('‘', '\x91').replace('’', '\x92'), 'latin1');
const SAVED_AS = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'UTF-16': utf16,
  'big-endian UTF-16': (text) => utf16(text).swap16(),
  'Windows-1252': windows,
  'rules in the body': (text) => text,
  'other spellings of keys': (text) =>
    text.replace('title:', 'Title:').replace('publish_date', 'publishDate').replace('tags: ', 'Tags:'),
  'blank lines and spaces at the fence': (text) =>
    `\n\n${text.replace('---', '---  ').replace('publish_date', 'Publish_Date')}`,
};

describe.each(Object.entries(SAVED_AS))('a post saved with %s', (name, save) => {
  test('builds as the clean file does', async () => {
    const template = /keys|fence/.test(name) ? `é${SHOW}` : save(`é${SHOW}`);
    const { site, stderr } = await built(
      ownTemplates({ 'post.html': template, 'published/a.md': save(CLEAN) }),
    );
    expect(site).toEqual({ 'caf-.html': `éCafé|${DATE}|tea,tin|<p>One ‘two’</p>\n<hr>\n<p>three</p>\n` });
    expect(stderr.includes('read as Windows-1252')).toBe(name.includes('1252'));
  });

  test('is published with every other byte as it was', async () => {
    const root = makeRepository(ownTemplates({ 'drafts/a.md': save(CLEAN) }, { timeZone: 'UTC' }));
    await talcOk(root, ['publish', 'a']);
    const bytes = readFileSync(join(root, 'published/a.md'));
    const [stamp] = /\d{4}-\d\d-\d\d \d\d:\d\d:\d\d/.exec(bytes.toString('latin1').replaceAll('\0', ''));
    expect(stamp).not.toBe(DATE);
    expect(bytes).toEqual(Buffer.from(save(CLEAN.replace(DATE, stamp))));
  });
});

test('a stray byte garbles nothing else, and a recoded template declares UTF-8', async () => {
  const text = Buffer.concat([Buffer.from(dated('Crème brûlée', { slug: 'a' }, '')), windows('Café')]);
  const template = windows('<meta charset="windows-1252">é <!-- talc:title --><!-- talc:content -->');
  const { site } = await built(ownTemplates({ 'post.html': template, 'published/a.md': text }));
  expect(site['a.html']).toBe('<meta charset="utf-8">é Crème brûlée<p>Café</p>\n');
});

async function shown(variable, values, settings, options) {
  const posts = Object.fromEntries(
    values.map((more, index) => [`published/${index}.md`, dated('T', { slug: `p${index}`, ...more })]),
  );
  const { site } = await built(
    ownTemplates({ 'post.html': `<!-- talc:raw:${variable} -->`, ...posts }, settings),
    options,
  );
  return values.map((_, index) => site[`p${index}.html`]);
}

test('a title that is a number stays text through new and publish', async () => {
  const root = makeProject(ownTemplates({ 'post.html': '<!-- talc:json:title -->' }));
  for (const command of ['new', 'publish']) await talcOk(root, [command, '1984']);
  expect((await built({}, { root })).site).toEqual({ '1984.html': '"1984"' });
});

test('a date is the written day in any spelling, under any TZ, and in the future too', async () => {
  const typed = [
    '2024-3-9',
    '2024/03/09',
    '9 March 2024',
    'March 9, 2024',
    '2024-03-09T10:00:00',
    '2024-03-09T10:00:00Z',
    '2024-03-09T00:30:00+09:00',
    '2024-03-09 23:00:00 -0800',
  ];
  const values = [
    ...typed.map((publish_date) => ({ publish_date })),
    { publish_date: '', date: '2024-03-01' },
    { publish_date: '2999-01-01' },
  ];
  expect(
    await shown('publish_date', values, { dateFormat: 'd MMMM' }, { env: { TZ: 'America/Denver' } }),
  ).toEqual([...typed.map(() => '9 March'), '1 March', '1 January']);
});

test('a late post has its written day in page and URL, and its true instant in the feed', async () => {
  const posts = {
    'published/a.md': post({ title: 'A', publish_date: '2024-06-30 23:30' }),
    'published/b.md': post({ title: 'B', publish_date: '2023-12-31 23:30' }),
  };
  const { site } = await built(
    themed(posts, {
      timeZone: 'America/New_York',
      permalink: '/:year/:month/:day/:slug/',
      site: { url: 'https://example.org' },
    }),
  );
  expect(site['2024/06/30/a/index.html']).toContain('June 30th, 2024');
  expect(site['2023/12/31/b/index.html']).toContain('December 31st, 2023');
  expect(site['feed.xml'].match(/(?<=<published>).*(?=<)/g)).toEqual([
    '2024-07-01T03:30:00Z',
    '2024-01-01T04:30:00Z',
  ]);
});

test('dates from git are the same in a depth-1 clone, across moves and renames', async () => {
  const template =
    '<!-- talc:create_date --> <!-- talc:publish_date --> <!-- talc:update_date --><!-- talc:for:revisions --> <!-- talc:subject -->@<!-- talc:date --><!-- talc:endfor -->';
  const root = makeRepository(
    ownTemplates(
      { 'post.html': template, 'published/.keep': '' },
      { git: { dates: true }, dateFormat: 'yyyy' },
    ),
  );
  const text = post({ title: 'A' }, 'Words\n'.repeat(20));
  const steps = [
    ['Write', () => writeFiles(root, { 'drafts/old.md': text })],
    ['Show', () => renameSync(join(root, 'drafts/old.md'), join(root, 'published/a.md'))],
    ['Fix', () => writeFiles(root, { 'published/a.md': `${text}More\n` })],
  ];
  for (const [index, [subject, change]] of steps.entries()) {
    change();
    git(root, 'add', '--all');
    git(root, 'commit', '--message', subject, `--date=200${index}-06-01T12:00:00Z`);
  }
  commitFiles(root, { other: '' });
  for (const checkout of [root, clone(root, { depth: 1 })]) {
    expect((await built({}, { root: checkout })).site['a.html']).toBe(
      '2000 2001 2002 Fix@2002 Show@2001 Write@2000',
    );
  }
});

test('C, C++ and C# are three tags, and a new one moves none', async () => {
  const [before, after] = await Promise.all(
    ['C#', 'C, C++, C#'].map((tags) => built(themed({ 'published/a.md': dated('A', { tags }) }))),
  );
  const links = ({ site }) =>
    [...site['a.html'].matchAll(/href="(.*?)" rel="tag"><bdi>(.*?)</g)].map(
      ([, href, label]) => `${label} ${href}`,
    );
  expect(links(after)).toEqual([
    'c tags/c/index.html',
    'c++ tags/c-plus-plus/index.html',
    'c# tags/c-sharp/index.html',
  ]);
  expect(links(before)).toEqual([links(after)[2]]);
});

test.each([SHOW, '{{ article }}', '{article}'])(
  'code and prices are shown as written through %s',
  async (template) => {
    const code = "$& $' $1 ${{ matrix.os }} {% if x %} {title} %talc:asset:x% <!-- talc:title -->";
    const body = `\`${code}\`\n\nIt costs $5, or $6 {{ title }}`;
    const { site } = await built(
      ownTemplates(
        { 'post.html': template, 'published/a.md': dated('A', {}, body) },
        { markdown: { math: true } },
      ),
    );
    expect(site['a.html']).toContain(
      `<code>${code.replace('&', '&#x26;').replace('<', '&#x3C;')}</code></p>\n<p>It costs $5, or $6 {{ title }}</p>`,
    );
  },
);

test('a control character does not break the feed', async () => {
  const { site } = await built(
    themed(
      { 'published/a.md': dated('Salt & <Pepper>', {}, 'ab\x08cd 🙂') },
      { site: { url: 'https://example.org' } },
    ),
  );
  expect(XMLValidator.validate(site['feed.xml'])).toBe(true);
  expect((await new Parser().parseString(site['feed.xml'])).items).toMatchObject([
    { title: 'Salt & <Pepper>', content: '<p>abcd 🙂</p>\n' },
  ]);
});

test('a Notion export becomes a draft with its images', async () => {
  const name = 'Trip Plan 0123456789abcdef0123456789abcdef';
  const exported = makeProject({
    [`${name}.md`]: `# Trip Plan\r\n\r\n![Map](${encodeURI(name)}/map.png)\r\n`,
    [`${name}/map.png`]: png(3, 2),
  });
  const root = makeRepository(themed({}));
  await talcOk(root, ['new', '--from', join(exported, `${name}.md`)]);
  expect(read(root, 'drafts/trip-plan/index.md')).toMatch(
    /^---\r\ntitle: Trip Plan\r\nslug: trip-plan\r\ncreate_date: .*\r\n---\r\n\r\n!\[Map]/,
  );
  await talcOk(root, ['publish']);
  const { site } = await built({}, { root });
  const [, source] = /<img src="(.*?)" alt="Map" width="3" height="2" loading="lazy">/.exec(
    site['trip-plan.html'],
  );
  expect(site).toHaveProperty([decodeURI(source)]);
});

test('a path from the root gets the sub-path once', async () => {
  const files = {
    'published/a.md': dated('A', {}, '![m](/img/m.png) ![n](/notes/img/m.png) [x](//example.net/x)'),
    'static/img/m.png': png(1, 1),
  };
  const { site } = await built(themed(files, { site: { url: 'https://example.org/notes' } }));
  expect(site['a.html'].match(/(?<=<img src=").*?(?=")|\/\/example.net\/x(?=")/g)).toEqual([
    '/notes/img/m.png',
    '/notes/img/m.png',
    '//example.net/x',
  ]);
  expect(JSON.parse(site['feed.json']).items[0].content_html).toContain(
    'src="https://example.org/notes/img/m.png"',
  );
});

test('nothing of a draft stays in the output', async () => {
  const files = {
    'published/a.md': dated('A'),
    'published/b.md': dated('Secret', { tags: 'hush' }, '![s](hush.png)'),
    'published/hush.png': png(1, 1),
    'built/CNAME': 'example.org',
  };
  const { root } = await built(themed(files, { site: { url: 'https://example.org' } }));
  await talcOk(root, ['unpublish', 'secret']);
  expect((await built({}, { root, args: ['--drafts'] })).site).toHaveProperty(['hush.png']);
  await built({}, { root });
  expect(JSON.stringify(readTree(join(root, 'built')))).not.toMatch(/secret|hush/i);
  expect(read(root, 'built/CNAME')).toBe('example.org');
});

test.each(['.', '..', 'published', 'link'])('built set to %s is refused before any write', async (folder) => {
  const root = makeProject(ownTemplates({ 'published/a.md': dated('A') }, { built: folder }));
  const before = readTree(root);
  if (folder === 'link') symlinkSync(join(root, 'published'), join(root, 'link'), 'junction');
  expect(await build({}, { root })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('is or holds the sources'),
  });
  expect(Object.keys(readTree(root)).filter((path) => !path.startsWith('link'))).toEqual(Object.keys(before));
});
