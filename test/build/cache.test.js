import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { generatePosts } from '../../bench/corpus.js';
import { git, makeRepository } from '../support/git.js';
import { makeProject, post, read, writeFiles } from '../support/project.js';
import { build, built, DATE, ownTemplates, png, themed } from '../support/site.js';

const postWith = (name, body, more) => post({ title: name, publish_date: DATE, ...more }, body);
const START = {
  ...ownTemplates({ 'list.html': '<!-- talc:for:files --><!-- talc:title --><!-- talc:endfor -->' }),
  'published/a.md': postWith('a', '# One, two\n\n<include ../part.md>\n\n[b](b.md) ![p](p.png)'),
  'published/b.md': postWith('b', '```js\nlet b\n```'),
  'published/p.png': png(1, 1),
  'part.md': 'Part',
};

function damage(root, name, at) {
  const path = join(root, name);
  if (!existsSync(path)) return;
  const bytes = readFileSync(path);
  if (bytes.length > 0) bytes[at % bytes.length] ^= 1;
  writeFileSync(path, at % 3 === 0 ? bytes.subarray(0, at) : bytes);
}

const EDITS = {
  body: (root, n) => writeFiles(root, { 'published/b.md': postWith('b', `Word ${n % 3}`) }),
  slug: (root, n) => writeFiles(root, { 'published/b.md': postWith('b', 'Same', { slug: `s${n % 2}` }) }),
  add: (root, n) => writeFiles(root, { [`published/c${n % 2}.md`]: postWith(`c${n}`, 'Same') }),
  remove: (root) => rmSync(join(root, 'published/b.md'), { force: true }),
  include: (root, n) => writeFiles(root, { 'part.md': `Part ${n}` }),
  image: (root, n) => writeFiles(root, { 'published/p.png': png(n + 1, 2) }),
  template: (root, n) =>
    writeFiles(root, {
      'post.html': ['<!-- talc:json:content -->', '<!-- talc:excerpt -->', '[<!-- talc:content -->]'][n % 3],
    }),
  config: (root, n) =>
    writeFiles(root, {
      'talc.config.json': (n % 3 ? ownTemplates : themed)(
        {},
        { links: n % 2 === 0, slugs: n % 5 < 2 ? 'unicode' : 'classic', markdown: { highlight: n % 7 < 3 } },
      )['talc.config.json'],
    }),
  output: (root, n) => damage(root, 'built/a.html', n),
  pack: (root, n) => damage(root, '.talc/render.cache', n),
};

test('after any edits, a cached build equals a cold one', async () => {
  const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(400));
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(edit, { minLength: 1, maxLength: 2 }), { minLength: 5, maxLength: 5 }),
      async (rounds) => {
        const { root } = await built(START);
        for (const edits of rounds) {
          for (const [name, number] of edits) EDITS[name](root, number);
          const fresh = makeProject();
          cpSync(root, fresh, { recursive: true, filter: (path) => !/[\\/](built|\.talc)$/.test(path) });
          const [cached, cold] = await Promise.all([
            built({}, { root }),
            built({}, { root: fresh, args: ['--no-cache'] }),
          ]);
          expect([cached.site, cached.stderr]).toEqual([cold.site, cold.stderr]);
        }
      },
    ),
    { seed: 11, numRuns: 8, endOnFailure: true },
  );
});

test('an edit that keeps the size and the mtime is seen', async () => {
  const { root } = await built(START);
  await built({}, { root });
  const path = join(root, 'published/b.md');
  const { atime, mtime } = statSync(path);
  writeFileSync(path, read(path).replace('let b', 'let c'));
  utimesSync(path, atime, mtime);
  expect((await built({}, { root })).site['b.html']).toContain('let c');
});

test("what a rule does to a post's metadata does not reach the next build", async () => {
  const { root, site } = await built({
    'talc.config.js': `module.exports = { pages: {}, rules: [{ stage: 'pre', apply(text, { stops }) {
      stops.push('Home');
      return stops.join(' ');
    } }] };`,
    'published/trip.md': `---\ntitle: Trip\npublish_date: ${DATE}\nstops: [Oslo]\n---\n`,
  });
  expect(site['trip.html']).toContain('<p>Oslo Home</p>');
  for (let again = 0; again < 2; again++) expect((await built({}, { root })).site).toEqual(site);
});

test('the cache is used after a fresh checkout, and ignores itself in git', async () => {
  const { root } = await built(START);
  const checkout = makeRepository({ ...START, '.gitignore': 'built' });
  cpSync(join(root, '.talc'), join(checkout, '.talc'), { recursive: true });
  const stamp = () => statSync(join(checkout, '.talc/render.cache'), { bigint: true }).ctimeNs;
  const before = stamp();
  await built({}, { root: checkout });
  expect([stamp(), git(checkout, 'status', '--porcelain')]).toEqual([before, '']);
});

test('--no-cache writes none', async () => {
  expect(readdirSync((await built(START, { args: ['--no-cache'] })).root)).not.toContain('.talc');
});

test('a site large enough for worker threads has the pages, and the errors, that one thread gives', async () => {
  const posts = Object.fromEntries(
    [...generatePosts(300)].map(({ slug, body }) => [
      `published/${slug}.md`,
      postWith(slug, `${body}\nWWW.example.org`.slice(0, slug.endsWith('00') ? undefined : -16)),
    ]),
  );
  const markdown = { highlight: true, math: true };
  const { site, root } = await built(ownTemplates(posts, { markdown }));
  const single = await built({
    ...posts,
    'talc.config.js': `module.exports = { pages: {}, markdown: { ...${JSON.stringify(markdown)}, plugins: [() => {}] } };`,
  });
  expect(site).toEqual(single.site);
  writeFiles(root, { 'published/post-1.md': postWith('x', '$\\nonesuch$') });
  expect((await build({}, { root, args: ['--no-cache'] })).stderr).toMatch(
    /^published\/post-1\.md:6: this is not valid TeX/,
  );
});
