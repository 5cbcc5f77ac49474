import { cpSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { START } from '../support/cached-site.js';
import { git, makeRepository } from '../support/git.js';
import { read } from '../support/project.js';
import { built, DATE } from '../support/site.js';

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
  const args = ['--debug'];
  const { root, stderr } = await built(START, { args });
  expect(stderr).toMatch(/rendered \d+ of 2 texts/);
  const checkout = makeRepository({ ...START, '.gitignore': 'built' });
  cpSync(join(root, '.talc'), join(checkout, '.talc'), { recursive: true });
  expect((await built({}, { root: checkout, args })).stderr).not.toMatch(/rendered \d+ of \d+ texts/);
  expect(git(checkout, 'status', '--porcelain')).toBe('');
});

test('a post whose record is damaged is rendered again', async () => {
  const { root, site } = await built(START);
  const path = join(root, '.talc/render.cache');
  const pack = readFileSync(path);
  writeFileSync(path, pack.with(pack.indexOf('<pre><code'), 0));
  rmSync(join(root, 'built'), { recursive: true });
  expect((await built({}, { root })).site).toEqual(site);
});

test('--no-cache writes none', async () => {
  expect(readdirSync((await built(START, { args: ['--no-cache'] })).root)).not.toContain('.talc');
});
