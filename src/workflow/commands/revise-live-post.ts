import { withOverlay, type ProjectFiles } from '../../fs/project-files.js';
import { textOf, type Post, type PostSource } from '../../content/post.js';
import { asList } from '../../content/read-post.js';
import type { MetadataChanges } from '../../content/set-metadata.js';
import { slugOf } from '../../content/slugs.js';
import { feedIdOf } from '../../theme/post-fields.js';
import { MEDIA } from '../../build/find-file.js';
import { addressesOf, fullAddress } from '../addresses.js';
import type { ExpectedPost } from '../changes.js';
import { stampAt } from '../context.js';
import { editMetadata } from '../posts/move-post.js';
import { filesNamedBy, usedByAny } from '../posts/post-files.js';
import { folderStateOf, readLeniently } from '../posts/read-posts.js';
import type { RepoSnapshot } from '../snapshot/snapshot.js';
import type { Edits } from '../store/version.js';
import { refuseConflictMarkers } from './open-post.js';

export interface Revised extends ExpectedPost {
  edits: Edits;
  slug: string;
}

/**
 * Completes the edits that change a live post: it gets its `update_date`, its address goes on working, and the
 * pictures that no post shows any more go.
 */
export async function reviseLivePost(
  snapshot: RepoSnapshot,
  files: ProjectFiles,
  edits: Edits,
  live: Post,
  target: PostSource,
): Promise<Revised> {
  const { config, conventions } = snapshot;
  const after = withOverlay(files, edits);
  const next = readLeniently(config, after, target);
  refuseConflictMarkers(next, slugOf(live, config.slugs));
  const kept = await keepAddress(snapshot, files, edits, live, next);
  const stamp = { [conventions?.keys.update_date ?? 'update_date']: stampAt(snapshot, snapshot.now) };
  editMetadata(edits, files, target.metadataPath, { ...kept, ...stamp });
  await removeUnusedFiles(snapshot, after, edits, live, next);
  const slug = typeof kept.slug === 'string' ? kept.slug : slugOf(next, config.slugs);
  return {
    edits,
    slug,
    path: target.path,
    isNewAddress: 'aliases' in kept,
    renamed: { from: live.name, to: target.name },
  };
}

/** The posts other than one and its update, whose files a change to it must leave alone. */
export function otherPosts({ posts }: RepoSnapshot, live: Post): Post[] {
  return posts
    .filter((ref) => ![ref.post, ref.saved, ref.live].some((post) => post?.path === live.path))
    .map(({ post }) => post);
}

async function removeUnusedFiles(
  snapshot: RepoSnapshot,
  after: ProjectFiles,
  edits: Edits,
  live: Post,
  next: Post,
): Promise<void> {
  const { config, store, base } = snapshot;
  const before = await store.filesOf(base.latest);
  const stillUsed = await filesNamedBy(config, after, next);
  const dropped = (await filesNamedBy(config, before, live)).filter(
    (path) =>
      folderStateOf(config, path) === 'published' &&
      MEDIA.test(path) &&
      !stillUsed.includes(path) &&
      !isCover(live, path),
  );
  const needed = await usedByAny(config, before, otherPosts(snapshot, live), dropped);
  for (const path of dropped) {
    if (!needed.has(path)) edits.set(path, null);
    // The writer deleted the file along with its link, but another post shows it too.
    else if (after.size(path) === undefined) edits.set(path, before.read(path) ?? null);
  }
}

/** A cover in a post's own folder is shown with no link to it. */
function isCover({ folder }: Post, path: string): boolean {
  return folder !== undefined && path.startsWith(`${folder}/cover.`);
}

/** What has to change in a post so that its live address, and its id in the feeds, go on working. */
async function keepAddress(
  snapshot: RepoSnapshot,
  files: ProjectFiles,
  edits: Edits,
  live: Post,
  next: Post,
): Promise<MetadataChanges> {
  const { config } = snapshot;
  if (live.path === next.path && JSON.stringify(live.metadata) === JSON.stringify(next.metadata)) return {};
  const slug = slugOf(live, config.slugs);
  const pins = textOf(next, 'slug') === undefined && slugOf(next, config.slugs) !== slug;
  const pinned = pins ? editMetadata(new Map(edits), files, next.metadataPath, { slug }) : edits;
  const { before, after } = await addressesOf(snapshot, live, next, withOverlay(files, pinned));
  if (before === undefined || before.address === after?.address) return pins ? { slug } : {};
  // An id that another tool gave the post, such as a number, is no feed id, and stays as it is.
  const idKey = 'id' in next.metadata ? 'guid' : 'id';
  const aliases = [...new Set([...asList(next.metadata.aliases), before.address])].filter(
    (alias) => alias !== after?.address,
  );
  return {
    ...(pins && { slug }),
    aliases,
    ...(feedIdOf(next) === undefined && { [idKey]: fullAddress(config, before.feedId) }),
  };
}
