import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { branchesOf, everythingCommitted, stateOf } from '../support/blog.js';
import { clone, commitFiles, git, makeOrigin, makeRepository } from '../support/git.js';
import { makeProject, post, read, readTree, writeFiles } from '../support/project.js';
import { talc, talcOk } from '../support/run.js';
import { ghost, mediumStory, PNG, substack, wordPress, zip } from './exports.js';

// Every address that a test may download from is this server's.
let site;
let requests = [];
let isFlakyUp = false;
const server = createServer(({ url }, response) => {
  requests.push(url);
  const exists = /\/(pot|cover|kettle)\.png$/.test(url) || (url.endsWith('/flaky.png') && isFlakyUp);
  response.writeHead(exists ? 200 : 404, { 'content-type': 'image/png' }).end(PNG);
});
beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  site = `http://127.0.0.1:${server.address().port}`;
});
afterAll(() => server.close());

function project(settings = {}) {
  const config = { site: { url: 'https://new.example' }, slugs: 'unicode', shortcodes: true, ...settings };
  return { '.gitignore': 'built\n', 'talc.config.js': `module.exports = ${JSON.stringify(config)};` };
}

const exportFile = (name, content) => join(makeProject({ [name]: content }), name);

async function importJson(root, ...args) {
  requests = [];
  return JSON.parse((await talcOk(root, ['import', ...args, '--json'])).stdout);
}

describe('a WordPress blog', () => {
  let root, origin, file, items, report, firstRequests, built;
  beforeAll(async () => {
    const uploads = `${site}/wp-content/uploads/2020/01`;
    items = [
      {
        id: 1,
        name: 'tea',
        title: 'Tea: a history',
        html: `It begins.\n\n[caption]<a href="${uploads}/pot.png"><img src="${uploads}/pot-30x20.png" alt="A pot"></a> The pot[/caption]\n\n<a href="${site}/?p=2#end">Next</a>, and {{< youtube x >}}.`,
        meta: { _thumbnail_id: 9, _wp_old_slug: 'chai', api_key: 'SECRET-key' },
        extra: `<category domain="post_tag">Hot, wet</category><category domain="category">Drinks</category>
          <wp:comment><wp:comment_content>SECRET comment</wp:comment_content></wp:comment>`,
      },
      {
        id: 2,
        name: 'caf%c3%a9',
        title: 'Café',
        html: `<img src="${uploads}/flaky.png" alt="A cup">\n\n<p id="end">End</p>`,
      },
      {
        id: 3,
        name: 'diary',
        status: 'private',
        html: `Dear diary <img src="${uploads}/kettle.png" alt="A kettle">`,
      },
      { id: 4, name: 'locked', password: 'SECRET-password' },
      { id: 5, name: 'later', status: 'future', date: '2099-01-01' },
      { id: 6, name: 'plain', link: `${site}/?p=6` },
      { id: 7, name: 'form', type: 'feedback', html: 'SECRET@reader.example' },
      { id: 9, type: 'attachment', extra: `<wp:attachment_url>${uploads}/cover.png</wp:attachment_url>` },
    ];
    file = exportFile('blog.xml', `\uFEFF${wordPress(site, items)}`);
    origin = makeOrigin(project({ git: { push: true } }));
    root = clone(origin);
    report = await importJson(root, file, '--allow-private');
    firstRequests = requests;
    await talcOk(root, ['build']);
    built = readTree(join(root, 'built'));
  });

  test('a post is Markdown as a person would type it', () => {
    expect(read(root, 'published/tea/index.md')).toBe(`---
title: "Tea: a history"
slug: tea
publish_date: 2020-01-05 10:00:00+01:00
author: Bo Baker
tags: ["Hot, wet"]
categories: [Drinks]
cover: cover-2.png
permalink: /2020/01/tea/
aliases: [/2020/01/chai/]
id: ${site}/?p=1
---

It begins.

![A pot](pot.png "The pot")

[Next](../café/index.md#end), and \\{\\{< youtube x >}}.
`);
  });

  test('the live posts come in one commit, and the working tree is clean', () => {
    expect(git(root, 'log', '--format=%s', 'main')).toBe('Import 3 posts from WordPress\nStart');
    expect(git(root, 'status', '--porcelain')).toBe('');
  });

  test('what was not public is on draft branches only', () => {
    expect(branchesOf(root)).toEqual(['draft/diary', 'draft/later', 'draft/locked', 'main']);
    expect(git(root, 'ls-tree', '-r', '--name-only', 'main')).not.toMatch(/diary|kettle|later|locked/);
    expect(git(root, 'ls-tree', '-r', '--name-only', 'draft/diary')).toContain('drafts/diary/kettle.png');
  });

  test('a scheduled post keeps its time', () => {
    expect(git(root, 'show', 'draft/later:drafts/later/index.md')).toContain(
      'publish_at: 2099-01-01 10:00:00+01:00',
    );
  });

  test('nothing is pushed, even with git.push', () => {
    expect(git(origin, 'log', '--all', '--format=%s')).toBe('Start');
  });

  test('no address, password, comment or key enters the repository', () => {
    expect(everythingCommitted(root)).not.toContain('SECRET');
  });

  test('each image is downloaded once, at its original size', () => {
    const names = firstRequests.map((url) => url.split('/').at(-1));
    expect(names.sort()).toEqual(['cover.png', 'flaky.png', 'kettle.png', 'pot.png']);
  });

  test('an image that fails stays a link, and is reported', () => {
    const url = `${site}/wp-content/uploads/2020/01/flaky.png`;
    expect(read(root, 'published/café/index.md')).toContain(`![A cup](${url})`);
    expect(report.posts.flatMap(({ losses }) => losses)).toEqual([
      `${url} stays a link: the server answered 404`,
    ]);
  });

  test('the report counts what was left out, and names the address that cannot be kept', () => {
    expect(report.skipped).toEqual({ comments: 1, 'items of the type "feedback"': 1 });
    expect(report.notes.join()).toContain('1 post had an address such as /?p=12');
  });

  test('posts are served at their old paths, and former slugs redirect', () => {
    expect(built['2020/01/tea/index.html']).toContain('It begins.');
    expect(built['2020/01/café/index.html']).toContain('End');
    expect(built['2020/01/chai/index.html']).toContain('http-equiv="refresh"');
  });

  test('the feed has the old ids', () => {
    expect(built['feed.xml']).toContain(`<id>${site}/?p=1</id>`);
  });

  test('check finds no error', async () => {
    expect((await talc(root, ['check'])).code).toBe(0);
  });

  describe('imported again', () => {
    test('changes nothing if nothing is new', async () => {
      const before = stateOf(root);
      await importJson(root, file, '--no-download');
      expect(stateOf(root)).toEqual(before);
    });

    test('adds what is new, completes what lacked an image, and leaves the rest as the writer has it', async () => {
      const edited = read(root, 'published/tea/index.md').replace('It begins.', 'It starts.');
      git(root, 'rm', '-rq', 'published/plain');
      commitFiles(root, { 'published/tea/index.md': edited });
      await talcOk(root, ['discard', 'locked', '--no-push']);
      isFlakyUp = true;
      const newer = exportFile('newer.xml', wordPress(site, [...items, { id: 8, name: 'toast' }]));
      const { posts } = await importJson(root, newer, '--allow-private');
      expect(posts.map(({ slug }) => slug)).toEqual(['toast']);
      expect(read(root, 'published/tea/index.md')).toBe(edited);
      expect(read(root, 'published/café/index.md')).toContain('![A cup](flaky.png)');
      expect(existsSync(join(root, '.talc/import'))).toBe(false);
    });
  });

  test('sync pushes none of the drafts', async () => {
    await talcOk(root, ['sync']);
    expect(branchesOf(origin)).toEqual(['main']);
  });

  test('--restore brings back what was removed', async () => {
    const { posts } = await importJson(root, file, '--no-download', '--restore');
    expect(posts.map(({ slug }) => slug)).toEqual(['plain', 'locked']);
  });

  test('a private post keeps its first date when it is published', async () => {
    await talcOk(root, ['publish', 'diary', '--no-push']);
    expect(read(root, 'published/diary/index.md')).toContain('publish_date: 2020-01-05 10:00:00+01:00');
  });

  test('a dry run reports, and neither downloads nor writes', async () => {
    const fresh = makeRepository(project());
    const before = [stateOf(fresh), readTree(fresh)];
    const { posts, media } = await importJson(fresh, file, '--dry-run', '--allow-private');
    expect(posts).toHaveLength(6);
    expect(media).toEqual({ 'to download': 4 });
    expect(requests).toEqual([]);
    expect([stateOf(fresh), readTree(fresh)]).toEqual(before);
  });

  test('nothing is asked of a private address without the flag', async () => {
    const { media } = await importJson(makeRepository(project()), file);
    expect(media).toEqual({ failed: 4 });
    expect(requests).toEqual([]);
  });
});

test("an edited post is not completed, and the project's own posts keep their names and addresses", async () => {
  const root = makeRepository({
    ...project(),
    'published/tea.md': post({ title: 'Tea', permalink: '/2020/01/tea/' }),
  });
  const file = exportFile(
    'a.xml',
    wordPress(site, [{ id: 1, name: 'tea', html: `<img src="${site}/pot.png">` }]),
  );
  const { posts } = await importJson(root, file, '--no-download');
  expect(posts[0].path).toBe('published/tea-2/index.md');
  expect(posts[0].losses.join()).toContain('its old address');

  const edited = `${read(root, posts[0].path)}\nMore.\n`;
  writeFiles(root, { [posts[0].path]: edited });
  await importJson(root, file, '--allow-private');
  expect(read(root, posts[0].path)).toBe(edited);
});

test('Ghost: images come from --media, and a site with a permalink pattern redirects', async () => {
  const root = makeRepository(project({ permalink: '/posts/:slug/' }));
  const html =
    '<img src="__GHOST_URL__/content/images/size/w600/2021/03/pot.png" alt="A pot"><p><a href="__GHOST_URL__/b/">B</a></p>';
  const file = exportFile(
    'ghost.json',
    ghost([{ slug: 'a', html }, { slug: 'b' }, { slug: 'c', visibility: 'paid' }]),
  );
  await importJson(root, file, '--no-download', '--media', makeProject({ 'images/2021/03/pot.png': PNG }));
  expect(read(root, 'published/a/index.md')).toContain(
    'aliases: [/a/]\nid: 65a0000000000000000000a0\n---\n\n![A pot](pot.png)\n\n[B](../b/index.md)\n',
  );
  expect(branchesOf(root)).toEqual(['draft/c', 'main']);
  expect(everythingCommitted(root)).not.toContain('SECRET');
});

test("the site's typography leaves an imported text as it was", async () => {
  const root = makeProject(project({ markdown: { typography: true } }));
  const file = exportFile('ghost.json', ghost([{ slug: 'a', html: "<p>Don't use --force...</p>" }]));
  await importJson(root, file, '--no-download');
  await talcOk(root, ['build']);
  expect(read(root, 'built/a/index.html')).toContain("<p>Don't use --force...</p>");
});

describe('Substack', () => {
  const files = substack([
    { id: '1.tea', title: 'Tea, again', html: '<p><img src="/email_list.tea.csv"><img src="/pot.png"></p>' },
    { id: '2.paid', title: 'Paid', audience: 'only_paid' },
  ]);

  test('a zip that lies in the project stays out of git, and so does all that it holds but posts and media', async () => {
    const root = makeRepository(project());
    writeFiles(root, {
      'export [1].zip': zip({ ...files, 'media/pot.png': PNG, '../../escaped.html': 'x' }),
    });
    await importJson(root, 'export [1].zip', '--no-download');
    expect(git(root, 'ls-files', 'published')).toBe('published/tea/index.md\npublished/tea/pot.png');
    expect(git(root, 'status', '--porcelain')).toBe('');
    expect(everythingCommitted(root)).not.toContain('SECRET');
    expect(existsSync(join(root, '../../escaped.html'))).toBe(false);
  });

  test('where drafts have no branches, git does not see them', async () => {
    const root = makeRepository(project({ git: { workflow: 'commit' } }));
    await importJson(root, makeProject(files), '--no-download');
    expect(existsSync(join(root, 'drafts/paid/index.md'))).toBe(true);
    expect(git(root, 'status', '--porcelain')).toBe('');
    expect(everythingCommitted(root)).not.toContain('Paid');
  });

  test('an unpacked export works, also without git', async () => {
    const root = makeProject(project());
    await importJson(root, makeProject(files), '--no-download', '--url', site);
    expect(read(root, 'published/tea/index.md')).toContain(`permalink: /p/tea\nid: ${site}/p/tea\n`);
    expect(existsSync(join(root, 'drafts/paid/index.md'))).toBe(true);
  });
});

test('Medium: a story gets a plain address, and its old path redirects', async () => {
  const root = makeRepository(project());
  const body =
    '<h3 class="graf graf--h3" id="12ab">Part</h3><p><a href="https://medium.com/p/bbbbbb222222">B</a></p>';
  const archive = zip({
    'profile/profile.html': '<p>SECRET@mail.example</p>',
    'posts/2019-02-03_A-aaaaaa111111.html': mediumStory({ title: 'A', id: 'aaaaaa111111', body }),
    'posts/2019-02-03_B-bbbbbb222222.html': mediumStory({
      title: 'B',
      id: 'bbbbbb222222',
      body: '<h4>b</h4>',
    }),
    'posts/draft_C-cccccc333333.html': mediumStory({
      title: 'C',
      id: 'cccccc333333',
      body: '<p>c</p>',
      isDraft: true,
    }),
  });
  await importJson(root, exportFile('medium.zip', archive), '--no-download');
  expect(read(root, 'published/a/index.md')).toContain(
    'publish_date: 2019-02-03 04:05:06+00:00\nauthor: Di Dyer\naliases: [/@di/a-aaaaaa111111]\nid: https://medium.com/p/aaaaaa111111\n---\n\n## Part\n\n[B](../b/index.md)\n',
  );
  expect(branchesOf(root)).toEqual(['draft/c', 'main']);
});

describe('bad input', () => {
  test.each([
    ['a damaged zip', 'a.zip', () => zip({ 'a.xml': '<rss/>' }).subarray(0, 40), 'cannot be unpacked'],
    [
      'a zip bomb',
      'a.zip',
      () => zip({ 'a.xml': `<rss>${' '.repeat(17 * 1024 * 1024)}</rss>` }),
      '200 times its size',
    ],
    [
      'an export that is cut short',
      'a.xml',
      () => wordPress(site, [{ id: 1 }]).slice(0, -60),
      'is cut short',
    ],
  ])('%s is refused, and nothing changes', async (_, name, content, message) => {
    const root = makeProject(project());
    const { code, stderr } = await talc(root, ['import', exportFile(name, content()), '--no-download']);
    expect(stderr).toContain(message);
    expect(code).toBe(1);
    expect(readTree(root)).toEqual(project());
  });

  test('a post past a limit is named, and holds back no other', async () => {
    const root = makeProject(project());
    const file = exportFile('a.xml', wordPress(site, [{ id: 1, html: '<div>'.repeat(300) }, { id: 2 }]));
    const { code, stderr } = await talc(root, ['import', file, '--no-download']);
    expect(stderr).toContain('"post-1" was not imported: its HTML is nested deeper');
    expect(code).toBe(1);
    expect(existsSync(join(root, 'published/post-2/index.md'))).toBe(true);
  });
});
