import { existsSync, rmSync, statSync, symlinkSync, appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeProject, post, read, readTree, writeFiles } from '../support/project.js';
import { build, built, builtTree, DATE, ownTemplates, posixTest, themed } from '../support/site.js';

const dated = (title, more, body) => post({ title, publish_date: DATE, ...more }, body);
const two = ownTemplates({ 'published/a.md': dated('A'), 'published/b.md': dated('B', { slug: 'sub/b' }) });

test('junk files among the posts are passed over in silence', async () => {
  const junk = { 'published/._a.md': '\0\x05', 'published/a.md~': dated('Old'), 'published/.DS_Store': '' };
  const { site, stderr } = await built({ ...two, ...junk });
  expect(Object.keys(site)).toEqual(['a.html', 'sub/b.html']);
  expect(stderr).toBe('');
});

test('a rebuild removes only its own stale files, and touches no unchanged one', async () => {
  const { root } = await built(two);
  writeFiles(root, { 'built/CNAME': 'example.org' });
  const stamp = () => statSync(join(root, 'built/a.html'), { bigint: true }).ctimeNs;
  const before = stamp();
  rmSync(join(root, 'published/b.md'));
  for (const args of [[], ['--no-cache']])
    expect(Object.keys((await built({}, { root, args })).site)).toEqual(['CNAME', 'a.html']);
  expect(stamp()).toBe(before);
  expect(existsSync(join(root, 'built/sub'))).toBe(false);
});

test.each([
  [
    'a missing asset',
    { 'published/c.md': dated('C', {}, '![x](%talc:asset:gone.png%)') },
    'published/c.md:6: ReferenceError: the asset "gone.png" does not exist',
  ],
  ['a fault while rendering', { 'post.html': '<!-- talc:date:title:[d] -->' }, 'title "A" is not a date'],
])('%s leaves the last site as it was', async (_, change, message) => {
  const { root } = await built(two);
  const before = readTree(join(root, 'built'));
  writeFiles(root, { ...change, 'published/a.md': dated('A', {}, 'New') });
  expect(await build({}, { root })).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
  expect(readTree(join(root, 'built'))).toEqual(before);
});

test.each([
  ['a slug', { 'published/c.md': dated('C', { slug: '../../out' }) }, 'leaves its folder'],
  ['a permalink', { 'published/c.md': dated('C', { permalink: '/../out/' }) }, 'is not a file name inside'],
  ['an alias', { 'published/c.md': dated('C', { aliases: '[../out.html]' }) }, 'is not a file name inside'],
  [
    'an asset',
    { 'published/c.md': dated('C', {}, '![x](%talc:asset:../secret.txt%)') },
    'outside the assets folder',
  ],
  ['an import', { 'post.html': '<!-- talc:import:../secret.txt -->' }, 'cannot find the template'],
  ['an include', { 'published/c.md': dated('C', {}, '<include ../../secret.txt>') }, 'to include'],
  [
    'a transformer',
    {
      'talc.config.js':
        "module.exports = { pages: { templates: [{ template: 'post.html', type: 'listing', transformer: () => [{ filename: '../out.html' }] }] } }",
    },
    'is not a file name inside',
  ],
])('%s cannot leave the project or the built directory', async (_, change, message) => {
  const files = Object.entries({ ...two, ...change }).map(([path, text]) => [`site/${path}`, text]);
  const outer = makeProject({ 'secret.txt': 'secret', ...Object.fromEntries(files) });
  const before = readTree(outer);
  const result = await build({}, { root: join(outer, 'site'), args: ['--no-cache'] });
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
  expect(readTree(outer)).toEqual(before);
});

posixTest('no link or manifest line reads or writes outside', async () => {
  const outside = makeProject({ 'keep.html': 'keep', 'b.html': 'keep' });
  const { root } = await built({ ...two, 'victim.txt': 'keep' });
  symlinkSync(outside, join(root, 'built/link'));
  appendFileSync(
    join(root, 'built/.talc-manifest'),
    `../victim.txt\nlink/keep.html\n${join(outside, 'keep.html')}\n`,
  );
  rmSync(join(root, 'built/a.html'));
  symlinkSync(join(outside, 'keep.html'), join(root, 'built/a.html'));
  await built({}, { root });
  expect(read(root, 'built/a.html')).toBe('<p>Some words.</p>\n');

  rmSync(join(root, 'built/sub'), { recursive: true });
  symlinkSync(outside, join(root, 'built/sub'));
  expect((await build({}, { root })).stderr).toContain('sub in the built directory is a file or a link');
  symlinkSync(join(outside, 'keep.html'), join(root, 'published/c.md'));
  expect((await build({}, { root })).stderr).toContain(
    'published/c.md: is a link that leads outside the project',
  );
  expect(readTree(outside)).toEqual({ 'keep.html': 'keep', 'b.html': 'keep' });
  expect(read(root, 'victim.txt')).toBe('keep');
});

test('the same files give the same bytes in any zone and locale', async () => {
  const files = themed(
    {
      'published/a.md': dated('İa', { tags: 'I, ä, z' }),
      'published/b.md': post({ title: 'B', publish_date: '2024-03-10 02:30' }),
    },
    { site: { url: 'https://example.org' }, dateFormat: 'PPPPpppp' },
  );
  const [first, second] = await Promise.all([
    built(files, { env: { TZ: 'America/New_York', LC_ALL: 'tr_TR.UTF-8' } }),
    built(files, { env: { TZ: 'Pacific/Kiritimati', LC_ALL: 'sv_SE.UTF-8' } }),
  ]);
  expect(first.site['b.html']).toContain('2:30:00 AM GMT+00:00');
  expect(builtTree(second.root)).toEqual(first.site);
});
