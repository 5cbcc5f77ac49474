import { posix } from 'node:path';
import { cleanSlug, stemOf } from '../../content/slugs.js';
import { nearest } from '../../diagnostics/nearest.js';
import { TalcError } from '../../diagnostics/problem.js';
import { currentOwner, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';
import { titleOf } from './read-posts.js';

/** What a post can be named by. */
export type Named = Pick<PostRef, 'post' | 'slug' | 'saved' | 'leftover' | 'live'> & {
  branch?: { name: string };
};

const fold = (name: string): string => name.trim().normalize().toLowerCase();
const bare = (path: string): string => path.replace(/\.(md|markdown)$/i, '');

/** From the surest way to name a post to the loosest. */
const NAMES: ((ref: Named) => (string | undefined)[])[] = [
  ({ post, branch }) => [post.path, bare(post.path), post.folder, post.metadataPath, branch?.name],
  ({ slug }) => [slug],
  ({ post }) => [post.name, bare(post.name), posix.basename(post.path), stemOf(post)],
  (ref) => [titleOf(ref.post)],
  ({ saved, leftover, live }) =>
    [saved, leftover, live].flatMap((post) => (post ? [post.path, stemOf(post), post.title] : [])),
  (ref) => [cleanSlug(titleOf(ref.post)), ref.branch?.name.replace(/^\w+\//, '')],
];

/** The one post of that name, if there is one. */
export function matchPost<T extends Named>(posts: T[], name: string): T | undefined {
  const wanted = fold(name.replaceAll('\\', '/').replace(/^\.\/|\/$/g, ''));
  for (const namesOf of NAMES) {
    const found = posts.filter((ref) =>
      namesOf(ref).some((each) => each && (fold(each) === wanted || fold(each) === fold(name))),
    );
    if (found.length > 1) {
      const choices = found.map(({ post, branch }) => branch?.name ?? post.path).join(', ');
      throw new TalcError({
        message: `"${name}" names ${found.length} posts`,
        remedy: `Name one by its path or branch: ${choices}`,
      });
    }
    if (found[0]) return found[0];
  }
  return undefined;
}

/** The post that a command is about: the named one, or else the one whose branch this is. */
export function findPost(
  snapshot: RepoSnapshot,
  name: string | undefined,
  fits: (ref: PostRef) => boolean,
  noun: string,
): PostRef {
  const candidates = snapshot.posts.filter(fits);
  const currentBranch = currentOwner(snapshot);
  const slugs = (some: Named[]): string =>
    some
      .slice(0, 8)
      .map(({ slug }) => slug)
      .join(', ');
  const choices = candidates.length > 0 ? `Choose from: ${slugs(candidates)}` : 'talc list shows every post.';
  if (name === undefined) {
    const here = candidates.filter(({ branch }) => branch !== undefined && branch.name === currentBranch);
    if (here[0]) return here[0];
    throw new TalcError({ message: `name the ${noun}: this is not the branch of one`, remedy: choices });
  }

  // A post keeps its name from folder to folder, so its path in another state names it too.
  const found =
    matchPost(candidates, name) ??
    (name.includes('/')
      ? candidates.find(({ post }) => bare(name).endsWith(`/${bare(post.name)}`))
      : undefined);
  if (found) return found;
  const other = snapshot.posts.find((ref) => matchPost([ref], name));
  if (other) {
    const state = {
      draft: 'a draft',
      scheduled: 'a scheduled draft',
      updating: 'a staged update',
      published: 'published',
    }[other.state];
    const next =
      other.state === 'published' ? `To change it, run: talc update start ${shellWord(other.slug)}` : choices;
    throw new TalcError({ message: `there is no ${noun} "${name}": that post is ${state}`, remedy: next });
  }
  const near = nearest(
    bare(name),
    candidates.flatMap((ref) => [ref.slug, stemOf(ref.post), titleOf(ref.post)]),
  );
  const nearPosts = candidates.filter((ref) =>
    [ref.slug, stemOf(ref.post), titleOf(ref.post)].some((each) => near.includes(each)),
  );
  throw new TalcError({
    message: `there is no ${noun} "${name}"`,
    remedy: nearPosts.length > 0 ? `Did you mean: ${slugs(nearPosts)}` : choices,
  });
}

/** A post's name as one word of a printed command. `./` keeps a leading hyphen from making it an option. */
export function shellWord(name: string): string {
  return quoted(name.startsWith('-') ? `./${name}` : name);
}

/** A new title as the last word of a printed command. */
export function shellTitle(title: string): string {
  return title.startsWith('-') ? `-- ${quoted(title)}` : quoted(title);
}

function quoted(word: string): string {
  return /^[\p{L}\p{N}\p{M}_./+-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
