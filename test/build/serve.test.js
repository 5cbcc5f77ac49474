import { existsSync, renameSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { git, makeRepository } from '../support/git.js';
import { eventually, startPreview } from '../support/preview.js';
import { makeProject, post, writeFiles } from '../support/project.js';
import { talcOk } from '../support/run.js';
import { DATE, ownTemplates, png } from '../support/site.js';

const FILES = ownTemplates(
  {
    'published/a.md': post({ title: 'A', publish_date: DATE }, 'Live ![p](p.png)'),
    'published/p.png': png(1, 1),
    'updating/a.md': post({ title: 'A', publish_date: DATE }, 'Staged ![p](p.png)'),
    'drafts/b.md': post({ title: 'B' }, 'Early'),
    'secret.txt': 'secret',
  },
  { links: true },
);

function request(url, path, headers) {
  return new Promise((resolve, reject) =>
    get(url, { path, headers }, (response) => resolve(response.resume().statusCode)).on('error', reject),
  );
}

test('serves drafts and staged updates, marked, and nothing outside the site', async () => {
  const root = makeRepository(FILES);
  const { url, page } = await startPreview(root);
  expect(await page('a.html')).toMatch(/Staged <img src="p.png"[^]*>Staged update</);
  expect(await page('b')).toMatch(/Early[^]*>Draft</);
  expect((await fetch(`${url}p.png`)).headers.get('content-type')).toBe('image/png');
  for (const path of [
    '/secret.txt',
    '/../secret.txt',
    '/%2e%2e/secret.txt',
    '/drafts/b.md',
    '/.git/config',
    '/%',
    '/talc.config.json',
  ])
    expect(await request(url, path)).toBe(404);
  expect(await request(url, '/a.html', { host: 'example.org' })).toBe(403);
  expect(existsSync(join(root, 'built'))).toBe(false);
  expect(new URL((await startPreview(root, new URL(url).port)).url).port).not.toBe(new URL(url).port);
});

test('follows posts, templates, assets and the config, shows an error, and recovers', async () => {
  const root = makeRepository(FILES);
  const { page } = await startPreview(root);
  const after = async (files, path, expected) => {
    writeFiles(root, files);
    await eventually(async () => expect(await page(path)).toContain(expected));
  };
  await after({ 'drafts/b.md': post({ title: 'B' }, 'Later') }, 'b.html', 'Later');
  await after({ 'drafts/new/index.md': post({ title: 'N' }, 'One') }, 'n.html', 'One');
  await after({ 'drafts/new/index.md': post({ title: 'N' }, 'Two') }, 'n.html', 'Two');
  await after({ 'published/p.png': png(7, 1) }, 'a.html', 'width="7"');
  await after({ 'post.html': '<!-- talc:for:x -->' }, 'b.html', 'post.html:1: talc:for is never closed');
  await after({ 'post.html': '<!-- talc:who -->', 'talc.config.json': '{' }, 'b.html', 'not a valid JSON');
  await after(
    { 'talc.config.json': ownTemplates({}, { variables: { who: 'Kim' } })['talc.config.json'] },
    'b.html',
    'Kim',
  );
});

test('survives a branch switch that replaces its folders', async () => {
  const root = makeRepository(ownTemplates({}));
  await talcOk(root, ['new', 'C']);
  const { page } = await startPreview(root);
  git(root, 'switch', 'main');
  await eventually(async () => expect(await page('c.html')).toContain('Not found'));
  git(root, 'switch', 'draft/c');
  await eventually(async () => expect(await page('c.html')).toContain('Draft'));
  writeFiles(root, { 'saving.tmp': post({ title: 'C' }, 'Back') });
  renameSync(join(root, 'saving.tmp'), join(root, 'drafts/c.md'));
  await eventually(async () => expect(await page('c.html')).toContain('Back'));
});

test('sends the part of a file that is asked for, so that video can seek', async () => {
  const { url } = await startPreview(
    makeProject(ownTemplates({ 'static/a.txt': 'abcdef' }, { static: 'static' })),
  );
  const response = await fetch(`${url}a.txt`, { headers: { range: 'bytes=1-2' } });
  expect(response.status).toBe(206);
  expect(response.headers.get('content-range')).toBe('bytes 1-2/6');
  expect(await response.text()).toBe('bc');
});

const READ = "require('node:fs').readFileSync(`${__dirname}/word.txt`, 'utf8')";
const withRule = (word) => `{ pages: {}, rules: [{ stage: 'pre', apply: () => ${word} }] }`;

test.each([
  [
    'a module that the config imports through another',
    {
      'talc.config.mjs': `import { word } from './a.mjs';\nexport default ${withRule('word')}`,
      'a.mjs': "export * from './b.mjs'",
    },
    (word) => ({ 'b.mjs': `export const word = '${word}'` }),
  ],
  [
    'a CommonJS module that the config imports',
    { 'talc.config.mjs': `import word from './a.cjs';\nexport default ${withRule('word')}` },
    (word) => ({ 'a.cjs': `module.exports = '${word}'` }),
  ],
  [
    'a file that a rule reads',
    { 'talc.config.js': `module.exports = ${withRule(READ)}` },
    (word) => ({ 'word.txt': word }),
  ],
  [
    'a file that the config reads',
    { 'talc.config.js': `const word = ${READ};\nmodule.exports = ${withRule('word')}` },
    (word) => ({ 'word.txt': word }),
  ],
  [
    "a module that only a plugin's code reads",
    {
      'talc.config.mjs': `import { word } from './a.mjs';
        const plugin = () => (tree) => { tree.children = [{ type: 'paragraph', children: [{ type: 'text', value: word }] }] };
        export default { pages: {}, markdown: { plugins: [plugin] } }`,
    },
    (word) => ({ 'a.mjs': `export const word = '${word}'` }),
  ],
  [
    'a file that a setting is read from',
    {
      'talc.config.js': `module.exports = { variables: { word: ${READ} }, pages: { templates: [{ template: 'post.html', type: 'post' }] } }`,
      'post.html': '<p><!-- talc:word --></p>',
    },
    (word) => ({ 'word.txt': word }),
  ],
])('follows a change to %s', async (_, config, filesWith) => {
  const root = makeProject({
    ...config,
    ...filesWith('one'),
    'published/a.md': post({ title: 'A', publish_date: DATE }),
  });
  const { page } = await startPreview(root);
  for (const word of ['two', 'three']) {
    writeFiles(root, filesWith(word));
    await eventually(async () => expect(await page('a.html')).toContain(`<p>${word}</p>`));
  }
});
