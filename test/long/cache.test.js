import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { postWith, START } from '../support/cached-site.js';
import { makeProject, writeFiles } from '../support/project.js';
import { built, ownTemplates, png, themed } from '../support/site.js';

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
  // A file's stamp counts only once the file is two seconds old.
  wait: () => setTimeout(2100),
  output: (root, n) => damage(root, 'built/a.html', n),
  pack: (root, n) => damage(root, '.talc/render.cache', n),
};

test.each([
  ['own templates', START],
  ['the theme', { ...START, ...themed({}, { site: { url: 'https://example.org' } }) }],
])('after any edits to a site with %s, a cached build equals a cold one', async (_, files) => {
  const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(400));
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(edit, { minLength: 1, maxLength: 2 }), { minLength: 5, maxLength: 5 }),
      async (rounds) => {
        const { root } = await built(files);
        for (const edits of rounds) {
          for (const [name, number] of edits) await EDITS[name](root, number);
          const fresh = makeProject();
          cpSync(root, fresh, { recursive: true, filter: (path) => !/[\\/](built|\.talc)$/.test(path) });
          const [cached, cold] = await Promise.all([
            built({}, { root }),
            built({}, { root: fresh, args: ['--no-cache'] }),
          ]);
          expect(cached.site).toEqual(cold.site);
          expect(cached.stderr).toBe(cold.stderr);
        }
      },
    ),
    { seed: 11, numRuns: 8, endOnFailure: true },
  );
});
