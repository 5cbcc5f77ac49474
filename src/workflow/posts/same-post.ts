import { textOf, type Post, type PostSource } from '../../content/post.js';
import { stemOf } from '../../content/slugs.js';
import { decodePath } from '../../build/address.js';
import { areSimilar } from '../merge/compare-texts.js';
import type { History } from '../store/history.js';

/** A post's name less its extension and date, which publishing may add. */
export function plainName(post: PostSource): string {
  const folder = post.name.split('/').slice(0, post.folder ? -2 : -1);
  return [...folder, stemOf(post).replace(/^\d{4}-\d\d?-\d\d?-(?=.)/, '')].join('/');
}

/** The same without its folders, as a branch is named. */
export function lastName(post: PostSource): string {
  return plainName(post).split('/').at(-1) ?? '';
}

export function haveSameStart(a: Post, b: Post): boolean | undefined {
  const [first, second] = [textOf(a, 'create_date'), textOf(b, 'create_date')];
  return first === undefined || second === undefined ? undefined : first === second;
}

/** Whether two files that exist side by side are one post, such as a draft and its published copy. */
export function isSamePost(a: Post, b: Post): boolean {
  const isSameText = a.prose.body.trim() === b.prose.body.trim() && a.prose.body.trim() !== '';
  const sameStart = haveSameStart(a, b);
  if (plainName(a) === plainName(b))
    return isSameText || (sameStart ?? (a.title === b.title || areSimilar(a.prose.body, b.prose.body)));
  // A copy that serves as the model for another post shares much, so another name needs more proof.
  return (
    a.title === b.title && (isSameText || (sameStart === true && areSimilar(a.prose.body, b.prose.body)))
  );
}

/** Whether a post redirects from an address with this name, as one does that was renamed while it was live. */
export function hadName({ aliases }: Post, name: string): boolean {
  return aliases.some((alias) => decodePath(alias).split(/[/.]/).includes(name));
}

/** Whether one post is known to be the other under a new name. `formerBranches` are those that were renamed. */
export function wasRenamedTo(old: Post, post: Post, formerBranches: string[]): boolean {
  const name = lastName(old);
  const isRecorded = hadName(post, name) || formerBranches.some((branch) => branch.endsWith(`/${name}`));
  return isRecorded && haveSameStart(old, post) === true;
}

/** Whether two files are one post under two names, whichever is the newer. Each may have been renamed. */
export function isRenamed(a: Post, b: Post, history: History): boolean {
  if (!haveSameStart(a, b)) return false;
  const [first, second] = [lastName(a), lastName(b)];
  return history.linksNames(first, second) || hadName(a, second) || hadName(b, first);
}

/** The post that a vanished file has become, among those that appeared in its place. */
export function findRenamed(gone: Post, appeared: Post[]): Post | undefined {
  const proofs: ((post: Post) => boolean)[] = [
    (post) => isSamePost(gone, post),
    (post) => haveSameStart(gone, post) === true && areSimilar(gone.prose.body, post.prose.body),
    (post) => haveSameStart(gone, post) === true,
    (post) => haveSameStart(gone, post) !== false && post.title === gone.title,
    (post) => haveSameStart(gone, post) !== false && areSimilar(gone.prose.body, post.prose.body),
  ];
  return proofs.map((proof) => appeared.filter(proof)).find((found) => found.length === 1)?.[0];
}

/** Finds the same post among many, with no look at the text of those that share neither name nor title. */
export function indexPosts<T>(items: T[], postOf: (item: T) => Post): (post: Post) => T[] {
  const index = new Map<string, T[]>();
  const keysOf = (post: Post): string[] => [`name ${plainName(post)}`, `title ${post.title}`];
  for (const item of items)
    for (const key of keysOf(postOf(item))) index.set(key, [...(index.get(key) ?? []), item]);
  return (post) =>
    [...new Set(keysOf(post).flatMap((key) => index.get(key) ?? []))].filter((item) =>
      isSamePost(post, postOf(item)),
    );
}
