import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { lineAt, type Problem } from '../../diagnostics/problem.js';
import { toPosix } from '../../fs/paths.js';

const DEPLOYS =
  /^[^#\n]*(uses:.*(deploy-pages|gh-pages|github-pages|pages-deploy|deploy-action)|git push.*gh-pages)/im;

/** The workflows that would put the old site over the new one. */
export function findRivalWorkflows(root: string, tool: string): Problem[] {
  const folder = join(repositoryTop(root) ?? root, '.github', 'workflows');
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /\.ya?ml$/.test(name)) : [];
  return names.sort().flatMap((name) => {
    const text = readFileSync(join(folder, name), 'utf8');
    const step = DEPLOYS.exec(text);
    if (!step || /uses:.*\/talc@/.test(text)) return [];
    return {
      file: toPosix(relative(root, join(folder, name))),
      line: lineAt(text, step.index),
      message: `deploys the ${tool} site to Pages, and would fight Talc's workflow`,
      remedy: 'Delete it before you push.',
    };
  });
}

function repositoryTop(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : repositoryTop(dirname(folder));
}
