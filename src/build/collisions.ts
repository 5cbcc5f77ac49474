import type { Post } from '../content/post.js';
import type { Problem } from '../diagnostics/problem.js';

/** A page's request for a file of the site. */
export interface Claim {
  wanted: string;
  source: string;
  post?: Post;
  isDraft?: boolean;
  isGenerated?: boolean;
}

// macOS and Windows ignore case, and a site has to come out the same everywhere.
const fold = (path: string): string => path.toLowerCase();

/** Gives each claim its path. Pages that want the same file are numbered, as the original Talc did. */
export function numberCollisions(claims: Claim[]): { paths: string[]; problems: Problem[] } {
  const byPath = new Map<string, Claim[]>();
  for (const claim of claims) {
    const rivals = byPath.get(fold(claim.wanted));
    if (rivals) rivals.push(claim);
    else byPath.set(fold(claim.wanted), [claim]);
  }
  const collisions = [...byPath.values()].filter((rivals) => rivals.length > 1);
  const moved = new Map<Claim, string>();
  for (const rivals of collisions) {
    const keeper = findKeeper(rivals);
    let number = 0;
    for (const claim of rivals.filter((each) => each !== keeper)) {
      do number++;
      while (byPath.has(fold(numbered(claim.wanted, number))));
      moved.set(claim, numbered(claim.wanted, number));
    }
  }
  const pathOf = (claim: Claim): string => moved.get(claim) ?? claim.wanted;
  return { paths: claims.map(pathOf), problems: collisions.map((rivals) => describe(rivals, pathOf)) };
}

/** The theme's home page stays where readers look for it, and a draft moves no live page. */
function findKeeper(rivals: Claim[]): Claim | undefined {
  const hasDraft = rivals.some(({ isDraft }) => isDraft);
  return rivals.find(({ isGenerated }) => isGenerated) ?? (hasDraft ? rivals[0] : undefined);
}

function numbered(path: string, number: number): string {
  return path.replace(/(?=\/index\.html$)|(?=\.[^./]*$)|$/, `.${number}`);
}

function describe(rivals: Claim[], pathOf: (claim: Claim) => string): Problem {
  const first = rivals.find(({ isGenerated }) => !isGenerated);
  const outcomes = rivals.map((claim) => `${claim.source} became ${pathOf(claim)}`);
  return {
    file: first?.post?.metadataPath ?? first?.source,
    line: first?.post?.lines.slug ?? first?.post?.lines.title,
    message: `${rivals.length} pages want ${rivals[0]?.wanted}: ${outcomes.join(', ')}`,
    remedy: 'Give each post its own slug, and each listing its own filename.',
  };
}
