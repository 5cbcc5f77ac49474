import { mergeText } from '../../git/merge.js';
import { readObjects } from '../../git/objects.js';
import { completeHistory } from '../../git/remote.js';
import type { Past } from './desk.js';
import type { Workspace } from './workspace.js';

export function gitPast(workspace: Workspace): Past {
  const { git, refs, repository, context } = workspace;

  async function lastCommit(
    branch: string | undefined,
    options: string[],
    path: string,
  ): Promise<string | undefined> {
    await completeHistory(repository, context.config.git.remote);
    const tip =
      branch === undefined
        ? (await workspace.baseTip()).commit
        : (refs.local.get(branch) ?? refs.remote.get(branch));
    const log = [
      'log',
      '-1',
      '--format=%H',
      '--no-show-signature',
      '--no-renames',
      '--full-history',
      ...options,
    ];
    return (tip && (await git.run([...log, tip, '--', workspace.inRepository(path)]))) || undefined;
  }

  return {
    wasPublished: async (path) => (await lastCommit(undefined, [], path)) !== undefined,
    async liveAtStart({ branch }, stagedPath, livePath) {
      // Not the merge base: the author may have merged the base branch in since, which leaves the copy as it was.
      const start = (await lastCommit(branch, ['--diff-filter=A'], stagedPath)) ?? repository.head;
      const name = `${start}:${workspace.inRepository(livePath)}`;
      return (await readObjects(git, [name])).get(name)?.bytes;
    },
    merge: (file, sides, prefer) => mergeText(git, file, sides, prefer),
  };
}
