import { posix } from 'node:path';
import { cleanSlug, stemOf } from '../content/slugs.js';
import { nearest } from '../diagnostics/nearest.js';
import { TalcError } from '../diagnostics/problem.js';
import { titleOf, type Entry } from './entry.js';

const fold = (name: string): string => name.trim().normalize().toLowerCase();
const bare = (path: string): string => path.replace(/\.(md|markdown)$/i, '');

/** From the surest way to name a post to the loosest. */
const NAMES: ((entry: Entry) => (string | undefined)[])[] = [
  ({ post, branch }) => [post.path, bare(post.path), post.folder, post.metadataPath, branch],
  ({ slug }) => [slug],
  ({ post }) => [post.name, bare(post.name), posix.basename(post.path), stemOf(post)],
  (entry) => [titleOf(entry)],
  (entry) => [cleanSlug(titleOf(entry)), entry.branch?.replace(/^\w+\//, '')],
];

/** The one entry of that name, if there is one. */
export function matchEntry(entries: Entry[], name: string): Entry | undefined {
  const wanted = fold(name.replaceAll('\\', '/').replace(/^\.\/|\/$/g, ''));
  for (const namesOf of NAMES) {
    const found = entries.filter((entry) =>
      namesOf(entry).some((each) => each && (fold(each) === wanted || fold(each) === fold(name))),
    );
    if (found.length > 1) {
      const choices = found.map(({ post, branch }) => branch ?? post.path).join(', ');
      throw new TalcError({
        message: `"${name}" names ${found.length} posts`,
        remedy: `Name one by its path or branch: ${choices}`,
      });
    }
    if (found[0]) return found[0];
  }
  return undefined;
}

export interface Search {
  entries: Entry[];
  currentBranch?: string;
}

/** The entry that a command is about: the named one, or else the one whose branch this is. */
export function findEntry(
  { entries, currentBranch }: Search,
  name: string | undefined,
  fits: (entry: Entry) => boolean,
  noun: string,
): Entry {
  const candidates = entries.filter(fits);
  const slugs = (some: Entry[]): string =>
    some
      .slice(0, 8)
      .map(({ slug }) => slug)
      .join(', ');
  const choices = candidates.length > 0 ? `Choose from: ${slugs(candidates)}` : 'talc list shows every post.';
  if (name === undefined) {
    const here = candidates.filter(({ branch }) => branch !== undefined && branch === currentBranch);
    const own = here.length > 1 ? matchEntry(here, currentBranch?.replace(/^\w+\//, '') ?? '') : here[0];
    if (own) return own;
    throw new TalcError({ message: `name the ${noun}: this is not the branch of one`, remedy: choices });
  }

  // A post keeps its name from folder to folder, so its path in another state names it too.
  const found =
    matchEntry(candidates, name) ??
    (name.includes('/')
      ? candidates.find(({ post }) => bare(name).endsWith(`/${bare(post.name)}`))
      : undefined);
  if (found) return found;
  const other = entries.find((entry) => matchEntry([entry], name));
  if (other) {
    const state = {
      draft: 'a draft',
      scheduled: 'a scheduled draft',
      updating: 'a staged update',
      published: 'published',
    }[other.state];
    const next = other.state === 'published' ? `To change it, run: talc update start ${other.slug}` : choices;
    throw new TalcError({ message: `there is no ${noun} "${name}": that post is ${state}`, remedy: next });
  }
  const near = nearest(
    bare(name),
    candidates.flatMap((entry) => [entry.slug, stemOf(entry.post), titleOf(entry)]),
  );
  const nearEntries = candidates.filter((entry) =>
    [entry.slug, stemOf(entry.post), titleOf(entry)].some((each) => near.includes(each)),
  );
  throw new TalcError({
    message: `there is no ${noun} "${name}"`,
    remedy: nearEntries.length > 0 ? `Did you mean: ${slugs(nearEntries)}` : choices,
  });
}
