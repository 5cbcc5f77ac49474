import type { Repository } from './repository.js';

export interface Revision {
  commit: string;
  date: { instant: number; offset: number };
  author: string;
  subject: string;
  /** Where the file was after this commit, from the project; undefined when the commit deleted it. */
  path?: string;
}

/** The revisions of every file in some folders, newest first, from one pass over the log. It follows renames. */
export async function readRevisions(
  { git, prefix }: Repository,
  tips: string[],
  folders: string[],
  nameOf: (path: string) => string,
): Promise<Map<string, Revision[]>> {
  const options = [
    '-z',
    '--date-order',
    '--full-history',
    '-c',
    '-M',
    '--raw',
    '--no-show-signature',
    '--no-relative',
    '--root',
  ];
  const log = await git.run([
    'log',
    ...options,
    '--format=%x01%H%x02%aI%x02%an%x02%s',
    ...tips,
    '--',
    ...folders,
  ]);
  const revisions = new Map<string, Revision[]>();
  const laterNames = new Map<string, string>();

  for (const record of log.split('\x01').slice(1)) {
    const [header = '', ...fields] = record.split('\0').filter((field) => field.trim() !== '');
    const [commit = '', written = '', author = '', subject = ''] = header.split('\x02');
    const instant = Date.parse(written);
    const date = { instant, offset: (Date.parse(`${written.slice(0, 19)}Z`) - instant) / 60_000 };
    for (let at = 0; at < fields.length;) {
      const change = (fields[at++] ?? '').trim();
      const status = change.slice(change.lastIndexOf(' ') + 1);
      const before = /^[RC]\d/.test(status) ? fields[at++]?.slice(prefix.length) : undefined;
      const path = (fields[at++] ?? '').slice(prefix.length);
      const name = laterNames.get(nameOf(path)) ?? nameOf(path);
      if (before !== undefined && status.startsWith('R')) laterNames.set(nameOf(before), name);

      const list = revisions.get(name) ?? [];
      revisions.set(name, list);
      if (list.at(-1)?.commit !== commit) list.push({ commit, date, author, subject: subject.trim() });
      if (!status.startsWith('D')) (list.at(-1) as Revision).path = path;
    }
  }
  return revisions;
}
