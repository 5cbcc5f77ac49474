// A site to measure, and the two builds that are measured on it. Each run checks its result.
import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import { measure, scratchFolder } from './measure.js';
import { SITES } from './sites.js';

const scratch = scratchFolder();
let serial = 0;

export function site(kind, posts) {
  const root = join(scratch, `${kind}-${serial++}`);
  return { root, posts, ...SITES[kind](root, posts) };
}

function checkPages({ root, output, posts }) {
  const paths = readdirSync(join(root, output), { recursive: true });
  const names = new Set(
    paths
      .filter((path) => path.endsWith('.html'))
      .map((path) => basename(path.replace(/(.index)?\.html$/, ''))),
  );
  const missing = posts.filter(({ slug }) => !names.has(slug));
  if (missing.length > 0 || !paths.includes('index.html'))
    throw new Error(`${root} lacks ${missing.length} posts, or its index`);
}

export const cold = (built) => () => {
  // Moved aside and flushed, so that no run pays for the deleting or the writing of another.
  const leftovers = [built.output, ...built.scraps].map((name) => join(built.root, name)).filter(existsSync);
  for (const path of leftovers) renameSync(path, join(scratch, `discarded-${serial++}`));
  spawnSync('sync');
  const result = measure(built.command, built.root);
  checkPages(built);
  return result;
};

export const afterOneEdit = (built) => () => {
  const words = `Edit number ${serial++}.`;
  appendFileSync(join(built.root, 'published/post-7.md'), `\n${words}\n`);
  spawnSync('sync');
  const result = measure(built.command, built.root);
  if (!readFileSync(join(built.root, 'built/post-7.html'), 'utf8').includes(words))
    throw new Error('The rebuild missed the edit');
  return result;
};
