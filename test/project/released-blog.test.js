// The fixture is a blog that version 0.1.0 wrote, with its own commands. Never write it again with a later one.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { commitFiles, git, makeRepository } from '../support/git.js';
import { read, writeFiles } from '../support/project.js';
import { cleanEnvironment, REPOSITORY, talcOk } from '../support/run.js';
import { built } from '../support/site.js';

const fixture = (name) => read(REPOSITORY, 'test/fixtures/released', name);
const lines = (text) => text.trim().split('\n');
const LIVE_POST = 'published/soup-a-history.md';

function openBlog() {
  const root = makeRepository();
  const input = fixture('repository.fast-export');
  execFileSync('git', ['fast-import', '--quiet'], { cwd: root, input, env: cleanEnvironment() });
  git(root, 'reset', '--hard', '--quiet');
  return root;
}

describe('its site, built with its ejected theme', () => {
  let site;

  beforeAll(async () => {
    const root = openBlog();
    const manifest = fixture('talc-manifest');
    const written = lines(manifest)
      .slice(1)
      .map((path) => [`built/${path}`, 'old']);
    writeFiles(root, {
      ...Object.fromEntries(written),
      'built/.talc-manifest': manifest,
      'built/CNAME': 'mine',
    });
    ({ site } = await built({}, { root }));
  });

  test('has every address that it had', () => {
    expect(Object.keys(site)).toEqual(expect.arrayContaining(lines(fixture('addresses.txt'))));
  });

  test.each(['hello-world', 'hello-world-1', 'crème--code', 'user-content-fn-1'])('has the id %s', (id) => {
    expect(site['soup-a-history.html']).toContain(` id="${id}"`);
  });

  test('has the same feed id', () => {
    expect(site['feed.xml']).toContain('<id>https://example.org/kitchen/soup-a-history.html</id>');
  });

  test("shows the author's change to the theme", () => {
    expect(site['index.html']).toContain('My own footer');
  });

  test("has the search index that the theme's script reads", () => {
    expect(site['search/index-1.js']).toMatch(/^talcSearch\(\{"part":1,"parts":1,.*First line/);
  });

  test('loses the stale page that its manifest names, and keeps a file that it does not name', () => {
    expect(site).not.toHaveProperty(['gone.html']);
    expect(site.CNAME).toBe('mine');
  });
});

test('its draft is published with its image', async () => {
  const root = openBlog();
  await talcOk(root, ['publish', 'bread']);
  expect(git(root, 'show', 'main:published/bread.md')).toContain('Flour and water.');
  expect(existsSync(join(root, 'published/loaf.svg'))).toBe(true);
});

test('its scheduled post is the one that is due', async () => {
  const root = openBlog();
  await talcOk(root, ['publish', '--due']);
  expect(lines(git(root, 'ls-tree', '--name-only', 'main:published'))).toEqual([
    'soup-a-history.md',
    'tea.md',
  ]);
});

test('its staged update is merged with a fix that went live meanwhile', async () => {
  const root = openBlog();
  commitFiles(root, { [LIVE_POST]: read(root, LIVE_POST).replace('Last line.', 'Last line, fixed.') });
  await talcOk(root, ['update', 'finish', 'soup-a-history']);
  expect(git(root, 'show', `main:${LIVE_POST}`)).toMatch(/First line, updated\.[^]*Last line, fixed\./);
});

test('its discarded draft is restored', async () => {
  const root = openBlog();
  await talcOk(root, ['restore', 'jam']);
  expect(git(root, 'show', 'draft/jam:drafts/jam.md')).toContain('wanted back');
});
