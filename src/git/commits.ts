import { join } from 'node:path';
import type { Git } from './git.js';
import { inScratchFolder } from './scratch.js';
import { changedPaths, updateIndex, type Tree } from './trees.js';

/** A commit and its files. No commit means a branch that is not born yet. */
export interface Tip {
  commit?: string;
  tree: Tree;
}

const BOT = {
  name: 'github-actions[bot]',
  email: '41898282+github-actions[bot]@users.noreply.github.com',
};

/** Makes a commit on top of `from`, through an index of its own: no ref, and nothing of the user's, is touched. */
export async function writeCommit(
  git: Git,
  from: Tip,
  tree: Tree,
  message: string,
  otherParents: string[] = [],
): Promise<Required<Tip>> {
  const writeTree = inScratchFolder(async (folder) => {
    const env = { GIT_INDEX_FILE: join(folder, 'index') };
    const plain = git.with({
      config: [
        ['core.splitIndex', 'false'],
        ['core.sparseCheckout', 'false'],
        ['core.fsmonitor', 'false'],
      ],
    });
    if (from.commit) await plain.run(['read-tree', from.commit], { env });
    const idLength = (from.commit ?? [...tree.values()][0]?.id ?? '').length;
    await updateIndex(
      plain,
      changedPaths(from.tree, tree).map((path) => [path, tree.get(path)]),
      idLength,
      env,
    );
    return plain.run(['write-tree'], { env });
  });
  // commit-tree does not read this setting itself.
  const [treeId, signs] = await Promise.all([
    writeTree,
    git.ask(['config', '--type=bool', '--get', 'commit.gpgSign']),
  ]);
  const parents = [...new Set([from.commit ?? [], otherParents].flat())].flatMap((parent) => ['-p', parent]);
  const commit = await git.run(['commit-tree', ...(signs === 'true' ? ['-S'] : []), ...parents, treeId], {
    input: `${message}\n`,
  });
  return { commit, tree };
}

/** Commits as the Actions bot where git has not been told who the user is. */
export async function withFallbackIdentity(git: Git): Promise<Git> {
  const { code } = await git
    .with({ config: [['user.useConfigOnly', 'true']] })
    .attempt(['var', 'GIT_COMMITTER_IDENT']);
  const author = await git
    .with({ config: [['user.useConfigOnly', 'true']] })
    .attempt(['var', 'GIT_AUTHOR_IDENT']);
  return code === 0 && author.code === 0
    ? git
    : git.with({
        config: [
          ['user.name', BOT.name],
          ['user.email', BOT.email],
        ],
      });
}
