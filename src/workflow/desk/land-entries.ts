import { withOverlay, type ProjectFiles } from '../../fs/project-files.js';
import type { Tip } from '../../git/commits.js';
import { POST_BRANCH } from '../../git/refs.js';
import { changedPaths, type Tree } from '../../git/trees.js';
import { cleanSlug } from '../../content/slugs.js';
import { TalcError } from '../../diagnostics/problem.js';
import { filesOfPost } from '../../build/files-of-post.js';
import { MEDIA } from '../../build/find-file.js';
import { stateOfPath } from '../../build/load-posts.js';
import { readLeniently, sourceIn, type Entry } from '../entry.js';
import type { Plan } from '../plan.js';
import type { Landing } from './desk.js';
import type { Transaction } from './transaction.js';
import type { Workspace } from './workspace.js';

/** One commit on the base branch that takes in the entries' branches and unsaved edits, and their edits on top. */
export async function landEntries(
  workspace: Workspace,
  transaction: Transaction,
  landing: Landing,
): Promise<Plan> {
  const { base, context } = workspace;
  const { push, squash } = context.config.git;
  const baseTip = await workspace.baseTip(push);
  const merged = new Map<string, Tip>();
  let { tree } = baseTip;

  for (const entry of landing.entries) {
    const { branch } = entry;
    if (branch !== undefined && !merged.has(branch)) {
      const tip = await transaction.tipOf(branch, true);
      const ancestor = await workspace.ancestorOf(baseTip.commit, tip.commit);
      if (!landing.all) await refuseOtherChanges(workspace, entry, ancestor.tree, tip.tree);
      tree = await workspace.merge(
        ancestor.tree,
        tree,
        tip.tree,
        `${base} and ${branch}`,
        `Nothing was changed. On ${branch}, run git merge ${base}, settle it, and try again.`,
      );
      merged.set(branch, tip);
    }
    const committed = tree;
    tree = await withUnsaved(workspace, transaction, tree, entry);
    if (landing.mayDropText && changedPaths(committed, tree).length > 0) {
      const ref = transaction.keep(
        'discarded',
        cleanSlug(entry.slug) || 'post',
        await workspace.commit(baseTip, tree, 'Keep unsaved edits'),
      );
      transaction.plan.warnings.push({
        file: entry.post.path,
        message: `the unsaved edits from before the merge are kept in ${ref}`,
      });
    }
    tree = await workspace.withEdits(tree, await landing.edit(entry, await workspace.view(tree)));
  }
  await landing.verify(await withoutUntrackedPosts(workspace, tree));

  const parents = squash ? [] : [...merged.values()].flatMap(({ commit }) => commit ?? []);
  const tip = await transaction.commit(baseTip, tree, landing.message, parents);
  await transaction.set(base, tip);
  for (const [branch, old] of merged) {
    if (squash) transaction.keep('published', branch.replace(POST_BRANCH, ''), old);
    await transaction.remove(branch);
  }
  return { ...(await transaction.finish(base)), landing: { branch: base, commit: tip.commit ?? '' } };
}

/** Adds what the working tree has of a post that no branch brought: its unsaved edits and its new files. */
export async function withUnsaved(
  workspace: Workspace,
  transaction: Transaction,
  tree: Tree,
  entry: Entry,
): Promise<Tree> {
  const { context, repository, disk, base } = workspace;
  const { config } = context;
  const head = (await workspace.head()).tree;
  const has = (some: Tree, path: string): boolean => some.has(workspace.inRepository(path));
  const paths = entry.branch === undefined ? await transaction.filesOnDisk([entry]) : [];

  // A draft that was committed on some other branch, which is neither merged nor deleted.
  const isForeign =
    repository.branch !== base && !POST_BRANCH.test(repository.branch ?? '') && !has(tree, entry.post.path);
  const foreign = isForeign ? paths.filter((path) => has(head, path) && !has(tree, path)) : [];
  const live = sourceIn(config, entry.post, 'published');
  if (entry.state === 'updating') paths.push(live.path, live.metadataPath);
  if (entry.branch !== undefined) {
    const files = await workspace.view(tree);
    const { beside, shared } = await filesOfPost({ config, files }, readLeniently(config, files, entry.post));
    paths.push(...[...beside, ...shared].filter((path) => !has(tree, path) && !has(head, path)));
  }

  const unsaved = await transaction.capture(paths);
  const edits = [...unsaved].filter(([path]) => !foreign.includes(path));
  const remedy = 'Nothing was changed. Commit your edits, merge the two with git, and try again.';
  const joined = await workspace.merge(
    head,
    tree,
    await workspace.withEdits(head, new Map(edits)),
    `your unsaved edits and ${base}`,
    remedy,
  );
  return workspace.withEdits(joined, new Map(foreign.map((path) => [path, disk.read(path) ?? null])));
}

async function refuseOtherChanges(
  workspace: Workspace,
  entry: Entry,
  before: Tree,
  after: Tree,
): Promise<void> {
  const { config } = workspace.context;
  const { prefix } = workspace.repository;
  const isPlainlyContent = (path: string): boolean =>
    path.startsWith(prefix) &&
    (stateOfPath(config, path.slice(prefix.length)) !== undefined || (MEDIA.test(path) && !before.has(path)));
  const unclear = changedPaths(before, after).filter((path) => !isPlainlyContent(path));
  if (unclear.length === 0) return;

  const files = await workspace.view(after);
  const { beside, shared } = await filesOfPost({ config, files }, readLeniently(config, files, entry.post));
  const used = new Set([...beside, ...shared].map((path) => workspace.inRepository(path)));
  const others = unclear.filter((path) => !used.has(path));
  if (others.length === 0) return;
  throw new TalcError({
    message: `${entry.branch} changed more than posts and their assets: ${others.join(', ')}`,
    remedy: 'Pass --all to put those changes live too, or move them to another branch.',
  });
}

/** A post that was never committed is no part of the result, so it can neither break nor mend the check. */
async function withoutUntrackedPosts(workspace: Workspace, tree: Tree): Promise<ProjectFiles> {
  const { prefix } = workspace.repository;
  const untracked = [...workspace.status.keys()]
    .filter((path) => path.startsWith(prefix) && !tree.has(path))
    .map((path) => path.slice(prefix.length));
  const hidden = untracked.filter((path) => stateOfPath(workspace.context.config, path) === 'published');
  return withOverlay(await workspace.view(tree), new Map(hidden.map((path) => [path, null])));
}
