import type { Config } from '../../config/config.js';
import { isMarkdown } from '../../content/find-sources.js';
import type { Post } from '../../content/post.js';
import { linesShared, withoutPublishing } from '../posts/leftover-text.js';
import { folderOf, folderStateOf, readPostAt } from '../posts/read-posts.js';
import { isRenamed, isSamePost } from '../posts/same-post.js';
import type { PostStore } from '../store/post-store.js';
import type { Edits, Version } from '../store/version.js';
import type { Side } from './conflicts.js';
import { commonAncestor, joinVersions, mergeVersions, type Merged } from './merge-versions.js';

/** Merges this clone's base branch with origin's. */
export async function joinBases(
  store: PostStore,
  { name, local, remote }: { name: string; local: Version; remote: Version },
  prefer?: Side,
): Promise<Merged> {
  const { history, config } = store;
  const message = `Merge ${config.git.remote}/${name}`;
  if (history.contains(local, remote) || history.contains(remote, local))
    return joinVersions(store, local, remote, message);
  const forked = await commonAncestor(store, local, remote);
  const edits = new Map([
    ...(await takenDown(store, { forked, publisher: local, remover: remote })),
    ...(await takenDown(store, { forked, publisher: remote, remover: local })),
  ]);
  return mergeVersions(store, local, remote, message, {
    prefer,
    ancestor: await store.commit(forked, edits, ''),
  });
}

/**
 * Both sides may have published a post, and one taken it down since. The three trees would show only a new post,
 * and bring it back. So the ancestor is given that post: the publisher's text if the remover has had it, which
 * keeps the post down, and else the lines that both texts share, which makes a conflict.
 */
async function takenDown(
  store: PostStore,
  { forked, publisher, remover }: Record<'forked' | 'publisher' | 'remover', Version>,
): Promise<Edits> {
  const { config, history } = store;
  const before = await store.treeOf(forked);
  const addedIn = async (version: Version, unlessIn: Version): Promise<string[]> => {
    const other = await store.treeOf(unlessIn);
    return [...(await store.treeOf(version)).keys()].filter(
      (path) => !before.has(path) && !other.has(path) && isLivePath(config, path),
    );
  };
  const added = await addedIn(publisher, remover);
  const edits: Edits = new Map();
  if (added.length === 0) return edits;
  const removals = (await store.removalsOf(remover, [folderOf(config, 'published')])).filter(
    ({ commit, path }) =>
      isLivePath(config, path) && !before.has(path) && !history.contains(publisher, commit),
  );
  if (removals.length === 0) return edits;

  const published = await store.postsAt(await store.treeOf(publisher), added);
  const stillLive = await store.postsAt(await store.treeOf(remover), await addedIn(remover, publisher));
  const areOne = (a: Post, b: Post): boolean => isSamePost(a, b) || isRenamed(a, b, history);
  const contents = await store.read(removals.map(({ blob }) => ({ id: blob })));
  const removed = removals.map(({ path }, index) =>
    readPostAt(config, path, contents[index] ?? Buffer.alloc(0)),
  );
  for (const post of published) {
    const last = removed.findLast((each) => areOne(post, each));
    // A rename removes a file too.
    if (!last || stillLive.some((each) => areOne(last, each))) continue;
    const bytes = await store.readFile(publisher, post.path);
    const text = withoutPublishing(bytes, post.path);
    const known = await store.revisionsOfFile(remover, post.path);
    const isKnown = known.some((each) => withoutPublishing(each.bytes, post.path) === text);
    const shared = linesShared(post.prose.text, last.prose.text);
    edits.set(post.path, (isKnown ? bytes : Buffer.from(shared)) ?? null);
  }
  return edits;
}

function isLivePath(config: Config, path: string): boolean {
  return isMarkdown(path) && folderStateOf(config, path) === 'published';
}
