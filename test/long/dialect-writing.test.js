import { join } from 'node:path';
import { makeRepository } from '../support/git.js';
import { post, read, readTree, writeFiles } from '../support/project.js';
import { talcOk } from '../support/run.js';

const SITES = {
  Jekyll: {
    files: {
      '_config.yml': 'permalink: pretty\n',
      '_posts/2020-01-02-old.md': post({}),
      'about.md': post({}),
    },
    draft: '_drafts/new-soup.md',
    live: /^_posts\/\d{4}-\d\d-\d\d-new-soup\.md$/,
    page: /^\d{4}\/\d\d\/\d\d\/new-soup\/index\.html$/,
    old: '_posts/2020-01-02-old.md',
    updated: /^last_modified_at: /m,
  },
  Hugo: {
    files: { 'hugo.toml': '', 'content/blog/old.md': post({ title: 'Old', date: '2020-01-02' }) },
    draft: 'drafts/blog/new-soup.md',
    live: /^content\/blog\/new-soup\.md$/,
    page: /^blog\/new-soup\/index\.html$/,
    old: 'content/blog/old.md',
    updated: /^lastmod: /m,
  },
};

test('a future post that init scheduled takes the day on which it is published', async () => {
  const root = makeRepository({ '_config.yml': '', '_posts/2999-01-02-soon.md': post({}) });
  await talcOk(root, ['init']);
  expect((await talcOk(root, ['publish', 'soon'])).stdout).toMatch(
    /Address: \/20\d\d\/\d\d\/\d\d\/soon\.html/,
  );
});

test('in a vault that publishes chosen notes, publishing a note chooses it', async () => {
  const root = makeRepository({
    '.obsidian/app.json': '{}',
    'a.md': post({ publish: true }),
    'Soup.md': 'Words.\n',
  });
  await talcOk(root, ['init']);
  await talcOk(root, ['publish', 'Soup']);
  expect(read(root, 'Soup.md')).toMatch(/^publish: true$/m);
});

describe.each(Object.entries(SITES))('in an adopted %s site', (_, site) => {
  let root, started, built;
  const run = (command) => talcOk(root, command.split(' '));
  const find = (tree, pattern) => Object.keys(tree).filter((path) => pattern.test(path));

  beforeAll(async () => {
    root = makeRepository(site.files);
    await run('init');
    started = await talcOk(root, ['new', 'New Soup']);
    await run('publish');
    await run('update start old');
    const staged = `updating/${site.old.replace(/^\w+\//, '')}`;
    writeFiles(root, { [staged]: `${read(root, staged)}More words.\n` });
    await run('update finish');
    await run('build');
    built = readTree(join(root, 'built'));
  });

  test('a draft starts among the drafts', () => {
    expect(started.stdout).toContain(site.draft);
  });

  test("it is published under the site's kind of name, with its key for the date", () => {
    const [path] = find(readTree(root), site.live);
    expect(read(root, path)).toMatch(/^date: /m);
  });

  test("its page follows the site's permalink", () => {
    expect(find(built, site.page)).toHaveLength(1);
  });

  test("an update to an old post is stamped with the site's key", () => {
    expect(read(root, site.old)).toMatch(site.updated);
  });

  test("the update's text is live", () => {
    expect(built[find(built, /old\/index\.html$/)[0]]).toContain('More words.');
  });
});
