import { formatProblem } from '../../diagnostics/problem.js';
import { listPosts, look, postHistory, type Listed } from '../../workflow/inspect.js';
import { diffPost, type Hunk } from '../../workflow/report/diff.js';
import { describeStatus } from '../../workflow/report/status.js';
import type { Exit, Session } from '../session.js';
import { contextFor, inProject, type ContextFlags } from './workflow-context.js';

const WIDEST_COLUMN = 32;

export async function runStatus(session: Session, flags: ContextFlags): Exit {
  const context = await contextFor(session, flags);
  const { snapshot, repository } = await look(context);
  const status = await describeStatus(snapshot);
  const { readGitHubStatus } = await import('../../workflow/connect/github-status.js');
  const remote = repository?.head
    ? await readGitHubStatus(context, repository, snapshot.base.name)
    : undefined;
  const messages = [...status.messages, ...(remote?.messages ?? [])];
  const notices = [...status.notices, ...(remote?.notices ?? [])];
  const todo = notices.map((notice) =>
    formatProblem({
      ...notice,
      message: notice.file ? notice.message : capitalise(notice.message, status.base),
    }),
  );
  session.terminal.result(
    { ...status, messages, notices, github: remote?.github ?? null },
    [...messages, ...(todo.length > 0 ? ['', ...todo] : ['Nothing needs doing'])],
    true,
  );
}

/** A sentence that begins with the name of a branch or a file keeps its case. */
function capitalise(message: string, base: string | null): string {
  return message.startsWith(`${base} `)
    ? message
    : message.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
}

export async function runList(session: Session, flags: ContextFlags): Exit {
  const posts = await listPosts(await contextFor(session, flags));
  const rows = posts.map((post) => {
    const { state, slug, title, publish_at, publish_date } = post;
    const date = (state === 'scheduled' ? publish_at?.slice(0, 16) : publish_date?.slice(0, 10)) ?? '';
    const marks = marksOf(post);
    return [state, date, slug, marks.length > 0 ? `${title} (${marks.join(', ')})` : title];
  });
  session.terminal.result(
    posts,
    posts.length > 0 ? table(rows) : ['No posts yet. Start one with: talc new "A title"'],
    true,
  );
}

function marksOf(post: Listed): string[] {
  const marks: [boolean, string][] = [
    [post.discarded, 'discarded here'],
    [post.remoteOnly && !post.discarded, 'on the remote'],
    [post.conflict, 'in conflict'],
    [post.unsaved, 'unsaved'],
    [post.unpushed, 'not pushed'],
    [post.behind, 'behind'],
    [post.overdue, 'overdue'],
    [post.liveOnOrigin, 'live until the next push'],
    [post.originOutdated, `origin will still publish it at ${post.origin_publish_at}: talc sync`],
  ];
  return marks.filter(([isSet]) => isSet).map(([, mark]) => mark);
}

export async function runDiff(session: Session, name: string | undefined, flags: ContextFlags): Exit {
  const context = await contextFor(session, flags);
  const diff = await diffPost(
    (await look(context)).snapshot,
    name && inProject(name, session.cwd, context.config),
  );
  const other = diff.against === 'live' ? 'the live post' : 'its last save';
  const lines =
    diff.hunks.length > 0
      ? [`${diff.path}, against ${other}`, ...diff.hunks.map(formatHunk)]
      : [`${diff.path} is the same as ${other}`];
  session.terminal.result(diff, lines, true);
}

/** In the notation of `git diff --word-diff`. */
function formatHunk({ line, parts }: Hunk): string {
  const marked = parts.map(({ kind, text }) =>
    kind === 'same' ? text : kind === 'added' ? `{+${text}+}` : `[-${text}-]`,
  );
  return `\nline ${line}\n${marked.join('')}`;
}

export async function runHistory(session: Session, name: string | undefined, flags: ContextFlags): Exit {
  const context = await contextFor(session, flags);
  const revisions = await postHistory(context, name && inProject(name, session.cwd, context.config));
  const rows = revisions.map(({ commit, date, author, subject }) => [
    commit.slice(0, 7),
    date.slice(0, 16).replace('T', ' '),
    author,
    subject,
  ]);
  session.terminal.result(
    revisions,
    rows.length > 0 ? table(rows) : ['It has not been committed yet.'],
    true,
  );
}

function table(rows: string[][]): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, column) => cell.replace(/\s+/g, ' ').padEnd(Math.min(widths[column] ?? 0, WIDEST_COLUMN)))
      .join('  ')
      .trimEnd(),
  );
}
