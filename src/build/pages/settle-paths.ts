import type { Problem } from '../../diagnostics/problem.js';
import type { Page } from '../site.js';

// macOS and Windows ignore case, and a site has to come out the same everywhere.
const fold = (path: string): string => path.toLowerCase();

function numbered(path: string, number: number): string {
  return path.replace(/(?=\/index\.html$)|(?=\.[^./]*$)|$/, `.${number}`);
}

/** Numbers the pages that want the same file, as the original did. Gives the groups that collided. */
export function settlePaths(pages: Page[]): Page[][] {
  const byPath = new Map<string, Page[]>();
  for (const page of pages) {
    const key = fold((page.path = page.wanted));
    if (!byPath.get(key)?.push(page)) byPath.set(key, [page]);
  }
  const collisions = [...byPath.values()].filter((group) => group.length > 1);
  for (const group of collisions) {
    let number = 0;
    // The theme's home page stays where readers look for it, and a draft moves no live page.
    const hasDraft = group.some(({ article }) => article?.state === 'draft');
    const keeper = group.find(({ kind }) => kind === 'generated') ?? (hasDraft ? group[0] : undefined);
    for (const page of group.filter((each) => each !== keeper)) {
      do page.path = numbered(page.wanted, ++number);
      while (byPath.has(fold(page.path)));
    }
  }
  return collisions;
}

export function collisionProblem(group: Page[]): Problem {
  const [first] = group.filter(({ kind }) => kind !== 'generated');
  const lines = first?.article?.post.lines;
  return {
    file: first?.article?.post.metadataPath ?? first?.source,
    line: lines?.slug ?? lines?.title,
    message: `${group.length} pages want ${first?.wanted}: ${group.map(({ source, path }) => `${source} became ${path}`).join(', ')}`,
    remedy: 'Give each post its own slug, and each listing its own filename.',
  };
}
