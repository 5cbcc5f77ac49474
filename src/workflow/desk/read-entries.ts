import { posix } from 'node:path';
import { noFiles, withOverlay, type ProjectFiles } from '../../fs/project-files.js';
import { readObjects } from '../../git/objects.js';
import { POST_BRANCH } from '../../git/refs.js';
import { isAncestor } from '../../git/repository.js';
import { listFolders } from '../../git/trees.js';
import { stemOf } from '../../content/slugs.js';
import { MEDIA } from '../../build/find-file.js';
import { FOLDER_OF, stateOfPath } from '../../build/load-posts.js';
import { entriesIn, isDraft, type Entry } from '../entry.js';
import type { Workspace } from './workspace.js';

const stateOfBranch = (branch: string): 'draft' | 'updating' =>
  branch.startsWith('draft/') ? 'draft' : 'updating';

function isNamedAfter(branch: string, { slug, post }: Entry): boolean {
  return [slug, stemOf(post)].includes(branch.replace(POST_BRANCH, ''));
}

/** Every post of the repository: on branches, on the base branch, and in the working tree. */
export async function readEntries(workspace: Workspace, baseFiles: ProjectFiles): Promise<Entry[]> {
  const { config } = workspace.context;
  const onBase = entriesIn(config, baseFiles);
  if (!workspace.usesBranches) return onBase;

  const { branch: current = '' } = workspace.repository;
  const onDisk = current === workspace.base ? [] : entriesIn(config, workspace.disk, ['draft', 'updating']);
  let onBranches = await entriesOnBranches(workspace, onBase);
  if (POST_BRANCH.test(current)) {
    const committed = onBranches.filter(({ branch }) => branch === current);
    const baseTree = (await workspace.baseTip()).tree;
    const isNew = (entry: Entry): boolean =>
      !baseTree.has(workspace.inRepository(entry.post.path)) &&
      workspace.status.has(workspace.inRepository(entry.post.path));
    const belongs = (entry: Entry): boolean =>
      committed.some(({ post }) => post.path === entry.post.path) ||
      (stateOfPath(config, entry.post.path) === stateOfBranch(current) &&
        isNew(entry) &&
        (committed.length === 0 || isNamedAfter(current, entry)));
    // What is on disk is newer than the commit, unless it is untouched and the remote has moved on.
    const own = onDisk.filter(belongs).map((entry) => {
      const saved = workspace.status.has(workspace.inRepository(entry.post.path))
        ? undefined
        : committed.find(({ post }) => post.path === entry.post.path);
      return saved ?? { ...entry, branch: current };
    });
    if (own.length > 0) onBranches = [...own, ...onBranches.filter(({ branch }) => branch !== current)];
  }

  const elsewhere = POST_BRANCH.test(current) ? [] : onDisk;
  const isEdited = ({ post }: Entry): boolean => workspace.status.has(workspace.inRepository(post.path));
  const taken = new Set(onBranches.map(({ post }) => post.path));
  const onCurrent = new Set(
    onBranches.filter(({ branch }) => branch === current).map(({ post }) => post.path),
  );
  // A loose file that shares its path with another branch's draft is a second text, and stays in sight.
  const loose = [...onBase, ...elsewhere].filter(
    (entry) => !taken.has(entry.post.path) || (isEdited(entry) && !onCurrent.has(entry.post.path)),
  );
  return [...onBranches, ...new Map(loose.map((entry) => [entry.post.path, entry])).values()];
}

/** Reads them all with a handful of git calls, however many branches there are. */
async function entriesOnBranches(workspace: Workspace, onBase: Entry[]): Promise<Entry[]> {
  const { git, refs, context, repository } = workspace;
  const tips: { branch: string; commit: string; folder: string }[] = [];
  for (const branch of [...new Set([...refs.local.keys(), ...refs.remote.keys()])]
    .filter((name) => POST_BRANCH.test(name))
    .sort()) {
    const [local, remote] = [refs.local.get(branch), refs.remote.get(branch)];
    const commit = local && !(remote && (await isAncestor(git, local, remote))) ? local : (remote ?? '');
    const folder = posix.join(repository.prefix, context.config[FOLDER_OF[stateOfBranch(branch)]]);
    if (local || !refs.kept.has(commit)) tips.push({ branch, commit, folder });
  }
  const listings = (await listFolders(git, tips)).map((listing) =>
    [...listing].filter(([path]) => !MEDIA.test(path)),
  );
  const blobs = await readObjects(
    git,
    listings.flat().map(([, id]) => id),
  );
  const baseTree = (await workspace.baseTip()).tree;
  const isOnBase = (path: string): boolean => baseTree.has(workspace.inRepository(path));
  const live = new Set(onBase.filter(({ state }) => state === 'published').map(({ post }) => post.name));

  const entries: Entry[] = [];
  for (const [index, { branch, commit }] of tips.entries()) {
    const overlay = new Map(
      listings[index]?.map(([path, id]) => [
        path.slice(repository.prefix.length),
        blobs.get(id)?.bytes ?? null,
      ]),
    );
    const all = entriesIn(context.config, withOverlay(noFiles, overlay), [stateOfBranch(branch)]);
    // A branch also carries whatever drafts the base branch had when it began.
    const isLanded = (entry: Entry): boolean => isDraft(entry) && live.has(entry.post.name);
    const own = all.filter(
      (entry) => isNamedAfter(branch, entry) || !(isOnBase(entry.post.path) || isLanded(entry)),
    );
    const mayBeSpent = own.some(
      (entry) => isLanded(entry) || (!isDraft(entry) && !isOnBase(entry.post.path)),
    );
    if (mayBeSpent && (await workspace.isSpent(commit))) continue;
    entries.push(...own.map((entry) => ({ ...entry, branch, isRemoteOnly: !refs.local.has(branch) })));
  }
  return entries;
}
