import type { Git } from './git.js';

export interface LoggedCommit {
  parents: string[];
  subject: string;
  /** The trailers whose key begins with `Talc-`. */
  trailers: [key: string, value: string][];
}

/** A commit that added, changed or removed a file. */
export interface FileChange {
  commit: string;
  path: string;
  /** The file's blob after the commit; for a removal, before it. */
  blob: string;
  isAdded: boolean;
}

const LOG = ['log', '--stdin', '-z', '--no-show-signature', '--no-notes'];

const onLines = (tips: string[]): { input: string } => ({ input: `${[...new Set(tips)].join('\n')}\n` });

/** Every commit that the tips reach. */
export async function readCommits(git: Git, tips: string[]): Promise<Map<string, LoggedCommit>> {
  const commits = new Map<string, LoggedCommit>();
  if (tips.length === 0) return commits;
  const output = await git.run([...LOG, '--format=%H %P%n%s%n%b'], onLines(tips));
  for (const record of output.split('\0').filter(Boolean)) {
    const [ids = '', subject = ''] = record.split('\n', 2);
    const [id = '', ...parents] = ids.trim().split(' ');
    // Not git's own reading of trailers: a squash on GitHub leaves them in the middle of the message.
    const trailers = [...record.matchAll(/^(Talc-[\w-]+): (.+)$/gm)];
    commits.set(id, { parents, subject, trailers: trailers.map(([, key = '', value = '']) => [key, value]) });
  }
  return commits;
}

/** The commits that wrote, or that removed, files at or below some paths. The oldest comes first. */
export async function readFileChanges(
  git: Git,
  tips: string[],
  paths: string[],
  kind: 'written' | 'removed',
): Promise<FileChange[]> {
  if (tips.length === 0) return [];
  // With -c a merge counts only for what differs from all of its parents.
  const options = ['--raw', '-c', '--no-abbrev', '--no-renames', '--no-relative', '--root', '--full-history'];
  const output = await git.run(
    [...LOG, ...options, '--no-follow', '--topo-order', '--reverse', '--format=%x01%H', '--', ...paths],
    onLines(tips),
  );
  return output.split('\x01').flatMap((record) => {
    const commit = /^\w*/.exec(record)?.[0] ?? '';
    return [...record.matchAll(/(\w{40,}) (\w{40,}) ([A-Z]+)\0([^\0]+)/g)]
      .filter(([, , , status = '']) => status.includes('D') === (kind === 'removed'))
      .map(([, before = '', after = '', status = '', path = '']) => ({
        commit,
        path,
        blob: kind === 'removed' ? before : after,
        isAdded: /^A+$/.test(status),
      }));
  });
}
