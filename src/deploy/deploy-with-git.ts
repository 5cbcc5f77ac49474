import { existsSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { below, isUnder } from '../fs/paths.js';
import { withFallbackIdentity, writeCommit, type Tip } from '../git/commits.js';
import type { Git } from '../git/git.js';
import { writeBlob, writeRawBlobs } from '../git/objects.js';
import { moveRefs } from '../git/refs.js';
import { completeHistory, fetchTip, push } from '../git/remote.js';
import { redoOnRace } from '../git/remote-error.js';
import { isAncestor, refuseOperationInProgress, type Repository } from '../git/repository.js';
import { changedPaths, FILE_MODE, readTree, updateIndex, type Tree, type TreeEntry } from '../git/trees.js';
import type { Built } from '../build/build-site.js';
import type { Changes } from '../build/output/write-outputs.js';
import { listBuiltTree } from './built-tree.js';
import { superseded, type Deployment } from './deployment.js';
import { resolveTarget, type GitDeployOptions, type GitTarget } from './git-target.js';
import { isSuperseded } from './is-superseded.js';

/** Commits the built tree to a branch and pushes it. The user's checkout is touched only by `to: 'commit'`. */
export async function deployWithGit(
  repository: Repository,
  built: Built,
  options: GitDeployOptions,
): Promise<Deployment> {
  const target = await resolveTarget(repository, built, options);
  const { remote, branch, folder, isSource } = target;
  const git = await asCommitter(repository.git, options);
  const isCommit = options.to === 'commit';
  if (isCommit) refuseOperationInProgress(repository);
  const files = await siteEntries(git, built, target, options);
  const subject =
    options.commitMessage ??
    `Deploy the site${repository.head ? ` from ${repository.head.slice(0, 7)}` : ''}`;
  // Even a push with a personal token must not start this workflow again.
  const message = isSource ? `${subject}\n\n[skip ci]` : subject;

  async function attempt(): Promise<Deployment> {
    // The target first: if a newer job deploys after this look, the push below loses, and the next look sees why.
    const remoteTip = await fetchTip(repository, remote, branch);
    if (await isSuperseded(repository, built.site, options.base, isSource ? [folder] : []))
      return superseded(options.base);
    const isAhead =
      isCommit && (!remoteTip || (await isAncestor(git, remoteTip, repository.head ?? remoteTip)));
    const commit = isAhead ? repository.head : remoteTip;
    const last: Tip = { commit, tree: await readTree(git, commit) };
    const isReplaced = (path: string): boolean =>
      !options.keepFiles && isUnder(folder, path) && path !== posix.join(folder, 'CNAME');
    const tree = new Map([...[...last.tree].filter(([path]) => !isReplaced(path)), ...files]);
    const changes = changesBelow(folder, last.tree, tree);
    const isSame = changedPaths(last.tree, tree).length === 0;
    if (isSame && commit === remoteTip)
      return { status: 'unchanged', commit, changes, message: `${branch} already has this site.` };
    if (options.dryRun)
      return { status: 'planned', changes, message: `Would commit the site to ${branch}, and push it.` };

    const to = isSame
      ? commit
      : (await writeCommit(git, options.singleCommit ? { tree: new Map() } : last, tree, message)).commit;
    await push(git, remote, [{ branch, to, lease: options.singleCommit ? remoteTip : undefined }]);
    if (isAhead && to) {
      await moveRefs(git, [{ ref: `refs/heads/${branch}`, from: commit, to }], 'talc deploy');
      await updateIndex(
        git,
        changedPaths(last.tree, tree).map((path) => [path, tree.get(path)]),
        to.length,
      );
    }
    return {
      status: 'deployed',
      commit: to,
      changes,
      message: `Deployed the site to ${branch} as ${to?.slice(0, 7)}.`,
    };
  }
  return redoOnRace(attempt, () => completeHistory(repository, built.site.config.git.remote));
}

async function asCommitter(
  git: Git,
  { committerName: name, committerEmail: email }: GitDeployOptions,
): Promise<Git> {
  const env = {
    ...(name && { GIT_AUTHOR_NAME: name, GIT_COMMITTER_NAME: name }),
    ...(email && { GIT_AUTHOR_EMAIL: email, GIT_COMMITTER_EMAIL: email }),
  };
  return withFallbackIdentity(git.with({ env }));
}

async function siteEntries(
  git: Git,
  built: Built,
  { folder, isSource }: GitTarget,
  options: GitDeployOptions,
): Promise<Map<string, TreeEntry>> {
  const files = listBuiltTree(built);
  const ids = await writeRawBlobs(
    git,
    files.map(({ location }) => location),
  );
  const entries = new Map(
    files.map(({ path }, index) => [posix.join(folder, path), { mode: FILE_MODE, id: ids[index] ?? '' }]),
  );

  // Pages serves a branch from its top or from /docs, and looks for these two files only there.
  const servedRoots = isSource ? [folder] : [...new Set(['.', folder === 'docs' ? folder : '.'])];
  const markers = [...new Set([...servedRoots, folder])].map((root) => [posix.join(root, '.nojekyll'), '']);
  if (options.cname)
    markers.push(...servedRoots.map((root) => [posix.join(root, 'CNAME'), `${options.cname}\n`]));
  for (const [path = '', text = ''] of markers) {
    entries.set(path, { mode: FILE_MODE, id: await writeBlob(git, path, Buffer.from(text)) });
    // In the checkout too, or git would show the committed file as deleted.
    const location = join(built.directory, below(folder, path));
    if (options.to === 'commit' && !options.dryRun && (text || !existsSync(location)))
      writeFileSync(location, text);
  }
  return entries;
}

function changesBelow(folder: string, before: Tree, after: Tree): Changes {
  const changes: Changes = { added: [], changed: [], removed: [] };
  for (const path of changedPaths(before, after).filter((each) => isUnder(folder, each))) {
    changes[!before.has(path) ? 'added' : after.has(path) ? 'changed' : 'removed'].push(below(folder, path));
  }
  return changes;
}
