import { existsSync, realpathSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import type { Config } from '../../config/config.js';
import { loadConfig } from '../../config/load-config.js';
import { toPosix } from '../../fs/paths.js';
import type { Context } from '../../workflow/context.js';
import { listPosts, postHistory } from '../../workflow/inspect.js';
import { runCommand, type Request } from '../../workflow/run-command.js';
import { openInEditor } from '../launch.js';
import type { Exit, Session } from '../session.js';

export interface WritingFlags {
  git: boolean;
  fetch: boolean;
  push?: boolean;
  dryRun?: boolean;
  edit?: boolean;
}

async function contextFor({ cwd, terminal, host }: Session, flags: WritingFlags): Promise<Context> {
  const config = await loadConfig(cwd, terminal);
  const git = {
    ...config.git,
    workflow: flags.git ? config.git.workflow : 'off',
    push: flags.push ?? config.git.push,
  } as const;
  return { config: { ...config, git }, host, reporter: terminal, dryRun: flags.dryRun, fetch: flags.fetch };
}

/** A path counts from where the user stands; any other name is left as it is. */
function inProject(name: string, cwd: string, { root }: Config): string {
  const path = resolve(cwd, name);
  return /[\\/]|\.\w+$/.test(name) && /\w/.test(name) && existsSync(path)
    ? toPosix(relative(root, realpathSync.native(path)))
    : name;
}

function located(request: Request, cwd: string, config: Config): Request {
  if ('names' in request)
    return { ...request, names: request.names.map((name) => inProject(name, cwd, config)) };
  if (request.command === 'new') return { ...request, from: request.from && resolve(cwd, request.from) };
  return { ...request, name: request.name && inProject(request.name, cwd, config) };
}

export async function runWrite(session: Session, request: Request, flags: WritingFlags): Exit {
  const { cwd, terminal } = session;
  const context = await contextFor(session, flags);
  // Saving needs nothing from the remote unless it pushes, and is what a writer waits for most often.
  if (request.command === 'save') context.fetch = false;
  const { plan, outcome } = await runCommand(context, located(request, cwd, context.config));
  const { messages, posts, published, failures } = outcome;
  const pushed = plan.pushes.map(({ branch }) => branch);
  const lines = flags.dryRun
    ? plan.steps.length > 0
      ? ['Would do this, and did nothing:', ...plan.steps.map((step) => step.replace(/^/gm, '  '))]
      : messages
    : [
        ...messages,
        ...(pushed.length > 0
          ? [`Pushed to ${context.config.git.remote}`]
          : published.length > 0 && plan.landing
            ? ['It goes live with your next git push.']
            : []),
      ];
  for (const problem of failures) terminal.problem('error', problem);
  terminal.result(
    {
      posts,
      published,
      pushed,
      commit: plan.landing?.commit ?? null,
      dryRun: flags.dryRun ?? false,
      steps: plan.steps,
      errors: failures,
    },
    lines,
  );
  if (flags.edit && !flags.dryRun && posts[0])
    openInEditor(join(context.config.root, posts[0].path), terminal);
  return failures.length > 0 ? 1 : 0;
}

export async function runList(session: Session, flags: WritingFlags): Exit {
  const posts = await listPosts(await contextFor(session, flags));
  const rows = posts.map(({ state, slug, title, publish_at, publish_date, remoteOnly }) => {
    const date = (state === 'scheduled' ? publish_at?.slice(0, 16) : publish_date?.slice(0, 10)) ?? '';
    return [state, date, slug, remoteOnly ? `${title} (on the remote)` : title];
  });
  session.terminal.result(
    posts,
    posts.length > 0 ? table(rows) : ['No posts yet. Start one with: talc new "A title"'],
    true,
  );
}

export async function runHistory(session: Session, name: string | undefined, flags: WritingFlags): Exit {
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

const WIDEST_COLUMN = 32;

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
