import { join } from 'node:path';
import type { Git } from './git.js';
import { quotePath } from './objects.js';
import { inScratchFolder } from './scratch.js';
import { changedPaths, updateIndex, type Tree, type TreeEntry } from './trees.js';

/** A commit and its files. No commit means a branch that is not born yet. */
export interface Tip {
  commit?: string;
  tree: Tree;
}

const BOT = {
  name: 'github-actions[bot]',
  email: '41898282+github-actions[bot]@users.noreply.github.com',
};

const PLAIN_INDEX: [string, string][] = [
  ['core.splitIndex', 'false'],
  ['core.sparseCheckout', 'false'],
  ['core.fsmonitor', 'false'],
];

/** A commit as its changes to its first parent. An entry of undefined removes a file. */
export interface CommitRecipe {
  parents: string[];
  changes: [path: string, entry: TreeEntry | undefined][];
  message: string;
}

/** Makes a commit with this tree on top of `from`. */
export async function writeCommit(
  git: Git,
  from: Tip,
  tree: Tree,
  message: string,
  otherParents: string[] = [],
): Promise<Required<Tip>> {
  const recipe: CommitRecipe = {
    parents: [from.commit ?? '', ...otherParents],
    changes: changedPaths(from.tree, tree).map((path) => [path, tree.get(path)]),
    message,
  };
  return { commit: await commitChanges(git, recipe, await signsCommits(git)), tree };
}

/** commit-tree does not read this setting itself. */
export async function signsCommits(git: Git): Promise<boolean> {
  return (await git.ask(['config', '--type=bool', '--get', 'commit.gpgSign'])) === 'true';
}

/** Uses an index of its own, so no ref and nothing of the user's is touched. A parent of '' is no commit. */
export async function commitChanges(
  git: Git,
  { parents, changes, message }: CommitRecipe,
  isSigned: boolean,
): Promise<string> {
  const [first] = parents;
  const tree = await inScratchFolder(async (folder) => {
    const options = { env: { GIT_INDEX_FILE: join(folder, 'index') }, preferences: PLAIN_INDEX };
    if (first) await git.run(['read-tree', first], options);
    await updateIndex(git, changes, (first || changes[0]?.[1]?.id || '').length, options);
    return git.run(['write-tree'], options);
  });
  const options = [...new Set(parents)].flatMap((parent) => (parent ? ['-p', parent] : []));
  return git.run(['commit-tree', ...(isSigned ? ['-S'] : []), ...options, tree], { input: `${message}\n` });
}

/** Writes many unsigned commits in one git call. Each has one parent, which exists already. */
export async function commitInBulk(git: Git, recipes: CommitRecipe[]): Promise<string[]> {
  const author = await git.run(['var', 'GIT_AUTHOR_IDENT']);
  const committer = await git.run(['var', 'GIT_COMMITTER_IDENT']);
  // fast-import needs a ref to commit to. The closing reset keeps it from being written.
  const ref = 'refs/talc-bulk';
  const commands = recipes.flatMap(({ parents, changes, message }) => [
    `commit ${ref}\nmark :1\nauthor ${author}\ncommitter ${committer}`,
    `data ${Buffer.byteLength(message) + 1}\n${message}\nfrom ${parents[0]}`,
    ...changes.map(([path, entry]) => `${entry ? `M ${entry.mode} ${entry.id}` : 'D'} ${quotePath(path)}`),
    '\nget-mark :1',
  ]);
  const input = `${commands.join('\n')}\nreset ${ref}\n`;
  return (await git.run(['fast-import', '--quiet'], { input })).split('\n');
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
