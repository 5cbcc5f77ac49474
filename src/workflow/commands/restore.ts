import { posix } from 'node:path';
import { below } from '../../fs/paths.js';
import { noFiles, withOverlay, type ProjectFiles } from '../../fs/project-files.js';
import { textOf, type Post } from '../../content/post.js';
import { slugOf } from '../../content/slugs.js';
import { TalcError } from '../../diagnostics/problem.js';
import { Changes } from '../changes.js';
import { commitMessage } from '../commit-message.js';
import { keptRefs, type KeptRef } from '../kept-refs.js';
import { matchPost, shellTitle, shellWord, type Named } from '../posts/find-post.js';
import { originalsOf } from '../posts/original.js';
import { allFilesOf } from '../posts/post-files.js';
import { folderStateOf, postsIn, readPostAt, sourceIn, titleOf, type State } from '../posts/read-posts.js';
import { isRenamed, isSamePost } from '../posts/same-post.js';
import { isNamedAfter } from '../snapshot/own-posts.js';
import { isDraft, isLive, type PostRef, type RepoSnapshot } from '../snapshot/snapshot.js';
import type { Edits } from '../store/version.js';
import { BIN } from './discard.js';
import { claimBranch, onBranch, startBranch } from './start-branch.js';

/** A discarded draft or an aborted update: under a ref, or without git in a folder. */
type Discarded = Named & ({ kept: KeptRef } | { bin: string; files: ProjectFiles });

export async function restore(snapshot: RepoSnapshot, name: string): Promise<Changes> {
  const { config, posts, workingTree, base } = snapshot;
  const { history } = snapshot.store;
  const all = workingTree.isTracked ? await keptPosts(snapshot) : binnedPosts(snapshot);
  const found = all.find((each) => matchPost([each], name));
  if (!found) {
    const slugs = [...new Set(all.map(({ slug }) => slug))].slice(0, 8);
    throw new TalcError({
      message: `nothing named "${name}" was discarded in this clone`,
      remedy: slugs.length > 0 ? `Choose from: ${slugs.join(', ')}` : 'talc list shows every post.',
    });
  }
  const { post, slug } = found;
  const isUpdate = folderStateOf(config, post.path) === 'updating';
  const rival = posts.find(
    (ref) =>
      !isLive(ref) &&
      (ref.post.path === post.path ||
        (isUpdate && ref.state === 'updating' && isRenamed(post, ref.post, history))),
  );
  if (rival) {
    throw new TalcError({
      file: rival.post.path,
      message: isUpdate ? 'is the place of another update now' : 'is the place of another draft now',
      remedy: isUpdate
        ? `First put that live: talc update finish ${shellWord(rival.slug)}`
        : `First give that another name: talc rename ${shellWord(post.path)} ${shellTitle(`${titleOf(rival.post)} 2`)}`,
    });
  }

  const changes = new Changes(snapshot);
  const successor = isUpdate ? undefined : successorOf(snapshot, post);
  const live = successor && isLive(successor);
  if (
    successor &&
    'kept' in found &&
    history.contains(successor.branch?.latest ?? base.latest, found.kept.commit)
  ) {
    const title = titleOf(successor.post);
    return changes.say(
      live ? `All of that text has gone live since, as "${title}"` : `All of that text is in "${title}"`,
    );
  }
  const branch = await bringBack(snapshot, changes, found, {
    isUpdate,
    hasSuccessor: successor !== undefined,
  });
  const title = titleOf(post);
  changes.say(`Restored "${title}": ${post.path}${onBranch(branch)}`, {
    slug,
    title,
    path: post.path,
    branch,
  });
  if (live)
    return changes.say(
      'That post has gone live since, so what this text adds is a staged update. See it with: talc status',
    );
  const publishAt = isUpdate ? undefined : textOf(post, 'publish_at');
  if (publishAt)
    changes.say(`It is scheduled for ${publishAt}. To take that back: talc unschedule ${shellWord(slug)}`);
  return changes;
}

/** What a discarded draft has become on another clone: a live post, or a draft with a new name. */
function successorOf({ posts, store }: RepoSnapshot, old: Post): PostRef | undefined {
  const renamed = posts.filter(({ post }) => isRenamed(old, post, store.history));
  return (
    posts.find((ref) => isLive(ref) && isSamePost(old, ref.post)) ??
    renamed.find((ref) => isLive(ref) || isDraft(ref))
  );
}

/** Gives the branch that it is on. */
async function bringBack(
  snapshot: RepoSnapshot,
  changes: Changes,
  found: Discarded,
  { isUpdate, hasSuccessor }: Record<'isUpdate' | 'hasSuccessor', boolean>,
): Promise<string | undefined> {
  const { config, store, base } = snapshot;
  const { post } = found;
  const message = commitMessage(isUpdate ? 'Start an update of' : 'Start', [titleOf(post)]);
  if ('bin' in found) {
    const paths = found.files.list('.');
    const edits: Edits = new Map(paths.map((path) => [path, found.files.read(path) ?? null]));
    for (const path of paths) edits.set(posix.join(found.bin, path), null);
    return startBranch(snapshot, changes, { name: '', edits, message });
  }

  const { commit, ref } = found.kept;
  const name = `${isUpdate ? 'update' : 'draft'}/${found.kept.name}`;
  changes.forgotten.push(ref);
  // A post that was once on the base branch begins afresh, or its branch would count as finished.
  const wasOnBase =
    store.history.subjectOf(commit).startsWith('Keep ') ||
    (await store.revisionsOfFile(base.latest, post.path)).some(
      (each) => store.history.contains(commit, each.commit) && !isUpdate,
    );
  const laterText = isUpdate ? undefined : await laterTextOf(snapshot, post, commit, 'published');
  const keepsCommits = !wasOnBase || hasSuccessor || laterText !== undefined;
  if (snapshot.usesBranches && keepsCommits && !store.history.contains(base.latest, commit)) {
    changes.setBranch(claimBranch(snapshot, name), commit).switchTo = name;
    return name;
  }
  const files = await store.filesOf(commit);
  const baseTree = await store.treeOf(base.latest);
  const paths = [...(await allFilesOf(config, files, post)), ...originalsOf(config, post)].filter(
    (path) => !baseTree.has(path),
  );
  changes.keep('published', found.kept.name, commit);
  const edits: Edits = new Map(paths.map((path) => [path, files.read(path) ?? null]));
  // The base branch has had all of this text, so the post's last state there has all of it, and more.
  if (!isUpdate && store.history.contains(base.latest, commit)) {
    const last = laterText ?? (await laterTextOf(snapshot, post, commit, 'draft'));
    if (last) edits.set(post.path, last);
  }
  return startBranch(snapshot, changes, { name, edits, message });
}

/** The last text in one of the base branch's folders of a draft that got there after it was discarded. */
async function laterTextOf(
  { config, store, base }: RepoSnapshot,
  draft: Post,
  kept: string,
  state: State,
): Promise<Buffer | undefined> {
  const { path } = sourceIn(config, draft, state);
  const last = (await store.revisionsOfFile(base.latest, path)).at(-1);
  const isLater =
    last &&
    !store.history.contains(kept, last.commit) &&
    isSamePost(draft, readPostAt(config, path, last.bytes));
  return isLater ? last.bytes : undefined;
}

/** The last discarded comes first. */
async function keptPosts({ config, store, refs, base }: RepoSnapshot): Promise<Discarded[]> {
  const order = store.history.order();
  const kept = keptRefs(refs, 'discarded').sort(
    (a, b) => b.time - a.time || order.indexOf(a.commit) - order.indexOf(b.commit),
  );
  const states = ['draft', 'updating'] as const;
  const folders = await store.foldersOf(
    kept.flatMap(({ commit }) =>
      [config.drafts, config.updating].map((folder) => ({ version: commit, folder })),
    ),
  );
  const baseTree = await store.treeOf(base.latest);
  return kept.flatMap((ref, index) => {
    const all = states.flatMap((state, offset) =>
      postsIn(config, folders[2 * index + offset] ?? noFiles, [state]),
    );
    const own = all.filter(({ path }) => !baseTree.has(path));
    const post = [...own, ...all].find((each) => isNamedAfter(config, ref.name, each)) ?? own[0];
    return post ? [{ ...named(config, post), branch: { name: `draft/${ref.name}` }, kept: ref }] : [];
  });
}

function binnedPosts({ config, workingTree: { files: disk } }: RepoSnapshot): Discarded[] {
  const folder = posix.join(config.drafts, BIN);
  const bins = new Set(
    disk.list(folder).map((path) => posix.join(folder, below(folder, path).replace(/\/.*/, ''))),
  );
  return [...bins]
    .sort()
    .reverse()
    .flatMap((bin) => {
      const files = withOverlay(
        noFiles,
        new Map(disk.list(bin).map((path) => [below(bin, path), disk.read(path) ?? null])),
      );
      return postsIn(config, files, ['draft', 'updating']).map((post) => ({
        ...named(config, post),
        bin,
        files,
      }));
    });
}

function named(config: RepoSnapshot['config'], post: Post): Named {
  return { post, slug: slugOf(post, config.slugs) };
}
