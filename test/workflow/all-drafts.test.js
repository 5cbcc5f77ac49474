// `build --drafts --all` and `serve --all`.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { clone, git } from '../support/git.js';
import { eventually, startPreview } from '../support/preview.js';
import { read, writeFiles } from '../support/project.js';
import { talc } from '../support/run.js';
import { currentBranch, laptop, run, type } from '../support/writer.js';

/** Two drafts that link to each other and a staged update, each on its branch. The last one is checked out. */
async function withThreeBranches() {
  const scene = laptop({ 'post.html': '<h1><!-- talc:title --></h1><!-- talc:content -->' });
  const { root } = scene;
  await run(root, 'update start soup');
  type(root, 'updating/soup.md', 'Add cream.');
  await run(root, 'new Stew');
  type(root, 'drafts/stew.md', 'Serve with [pie](pie.md).');
  await run(root, 'new Pie');
  type(root, 'drafts/pie.md', 'Unsaved crust.');
  return scene;
}

describe('build --drafts --all', () => {
  let root;
  let result;
  beforeAll(async () => {
    ({ root } = await withThreeBranches());
    writeFiles(root, { 'talc.config.json': JSON.stringify({ permalink: '/moved/:slug.html' }) });
    result = await talc(root, ['build', '--drafts', '--all', '--out', 'preview']);
  });

  test('builds without a warning', () => {
    expect(result.stderr).not.toContain('warning');
    expect(result.code).toBe(0);
  });

  test('resolves a link between the drafts of two branches', () => {
    expect(read(root, 'preview/stew.html')).toContain('href="pie.html"');
  });

  test('shows a staged update in place of its live post', () => {
    expect(read(root, 'preview/soup.html')).toContain('Add cream.');
  });

  test('shows unsaved edits', () => {
    expect(read(root, 'preview/pie.html')).toContain('Unsaved crust.');
  });

  test("uses the base branch's config", () => {
    expect(readdirSync(join(root, 'preview'))).not.toContain('moved');
  });

  test('checks nothing out', () => {
    expect(currentBranch(root)).toBe('draft/pie');
    expect(git(root, 'ls-files', '--cached', '--others', 'drafts')).toBe('drafts/pie.md');
  });
});

test('build --all alone is refused, since it would put drafts into the site', async () => {
  const { stderr, code } = await talc(laptop().root, ['build', '--all']);
  expect(stderr).toContain('needs --drafts');
  expect(code).toBe(2);
});

test('serve --all follows edits on disk, and branches that a fetch brings', async () => {
  const { origin, root } = await withThreeBranches();
  const { page } = await startPreview(root, '0', '--all');
  expect(await page('stew.html')).toContain('Serve with');

  type(root, 'drafts/pie.md', 'A lattice.');
  await eventually(async () => expect(await page('pie.html')).toContain('A lattice.'));

  await run(clone(origin), 'new Flan --push');
  git(root, 'fetch', '--quiet');
  await eventually(async () => expect(await page('flan.html')).toContain('<h1>Flan'));
});
