import { posix } from 'node:path';
import type { ProjectFiles } from '../../fs/project-files.js';
import { readText } from '../../fs/read-text.js';
import { readSidecar, SIDECAR } from '../../content/formats/sidecar.js';
import { parseDate } from '../../content/parse-date.js';
import { textOf, type Post } from '../../content/post.js';
import { isFlag, readPost } from '../../content/read-post.js';
import { Diagnostics } from '../../diagnostics/diagnostics.js';
import { TalcError } from '../../diagnostics/problem.js';
import { commitMessage } from '../commit-message.js';
import { stampOf, type Context } from '../context.js';
import type { Desk } from '../desk/desk.js';
import { isDraft, sourceIn, summarise, titleOf, type Entry } from '../entry.js';
import { findEntry, matchEntry } from '../find-entry.js';
import { editMetadata, movePost, type Edits } from '../move-post.js';
import { emptyPlan, planned, type Planned } from '../plan.js';
import { verifySite } from '../verify-site.js';

export interface PublishRequest {
  names: string[];
  all?: boolean;
  /** With nothing due, still move to the remote's base branch, where an earlier try may have published. */
  catchUp?: boolean;
}

export async function publish(
  context: Context,
  desk: Desk,
  { names, all }: PublishRequest,
): Promise<Planned> {
  const chosen = new Set((names.length > 0 ? names : [undefined]).map((name) => choose(desk, name)));
  const [drafts, live]: [Entry[], Entry[]] = [[], []];
  const warnings = [];
  for (const entry of chosen) {
    const twin = isDraft(entry) ? liveTwin(desk, entry) : entry;
    // A loose copy that a killed run left behind is published over its own twin, which only tidies it away.
    if (!twin || (twin !== entry && !entry.branch && isSameButForPublishing(twin.post, entry.post)))
      drafts.push(entry);
    else live.push(twin);
    if (twin && twin.post.prose.body !== entry.post.prose.body) {
      const remedy = `To put it live, run talc update start ${twin.slug} and copy it in.`;
      warnings.push({
        file: entry.post.path,
        message: `${entry.branch ?? 'this draft'} has text that the published post lacks`,
        remedy,
      });
    }
  }
  const result =
    drafts.length > 0
      ? await publishDrafts(context, desk, drafts, { all })
      : planned(await desk.settle(live), []);
  result.outcome.messages.push(...live.map((entry) => `"${titleOf(entry)}" is already published`));
  result.plan.warnings.push(...warnings);
  return result;
}

/** Every draft whose time has come. One that fails is reported, and the others go on without it. */
export async function publishDue(
  context: Context,
  desk: Desk,
  { all, catchUp }: PublishRequest,
): Promise<Planned> {
  const failures = new Diagnostics();
  const due = desk.entries.filter(
    (entry) =>
      entry.state === 'scheduled' &&
      failures.attempt(() => dueAt(context, entry.post) <= context.host.now() && !liveTwin(desk, entry)),
  );
  let result = planned(catchUp ? await desk.settle([]) : emptyPlan(), ['Nothing is due']);
  const attempt = async (entries: Entry[], diagnostics: Diagnostics): Promise<boolean> =>
    publishDrafts(context, desk, entries, { all, isDue: true }).then(
      (made) => Boolean((result = made)),
      (error) => Boolean(diagnostics.record(error)),
    );
  if (due.length > 0 && !(await attempt(due, new Diagnostics()))) {
    const accepted: Entry[] = [];
    for (const entry of due) if (await attempt([...accepted, entry], failures)) accepted.push(entry);
  }
  result.outcome.failures = failures.errors;
  if (failures.errors.length > 0 && result.outcome.published.length === 0) result.outcome.messages = [];
  return result;
}

function dueAt({ config }: Context, post: Post): number {
  const origin = { key: 'publish_at', file: post.metadataPath, line: post.lines.publish_at };
  const typed = textOf(post, 'publish_at');
  if (typed !== undefined) return parseDate(typed, config.timeZone, origin).instant;
  throw new TalcError({
    file: post.metadataPath,
    line: 1,
    message: 'is scheduled, but its metadata cannot be read',
    remedy: 'On its branch, talc check --drafts says why.',
  });
}

function choose(desk: Desk, name: string | undefined): Entry {
  const live = desk.entries.filter(({ state }) => state === 'published');
  const own = desk.entries.some(({ branch }) => branch !== undefined && branch === desk.currentBranch);
  if (name === undefined && own && desk.currentBranch?.startsWith('update/')) {
    throw new TalcError({
      message: 'this is the branch of a staged update',
      remedy: 'Put it live with: talc update finish',
    });
  }
  const spent =
    name === undefined && !own && desk.currentBranch?.startsWith('draft/')
      ? matchEntry(live, desk.currentBranch.slice('draft/'.length))
      : undefined;
  const isWaiting = name === undefined || matchEntry(desk.entries.filter(isDraft), name);
  return (
    spent ??
    findEntry(desk, name, (entry) => isDraft(entry) || (!isWaiting && entry.state === 'published'), 'draft')
  );
}

function isSameButForPublishing(a: Post, b: Post): boolean {
  const rest = ({ metadata }: Post): string =>
    JSON.stringify(Object.entries(metadata).filter(([key]) => !/^(un)?publish|^draft$/i.test(key)));
  return a.prose.body === b.prose.body && rest(a) === rest(b);
}

/** The published post that a draft has already become. A different post of the same name is an error. */
function liveTwin(desk: Desk, { post }: Entry): Entry | undefined {
  const twin = desk.entries.find((entry) => entry.state === 'published' && entry.post.name === post.name);
  const created = textOf(post, 'create_date');
  if (
    !twin ||
    twin.post.prose.body === post.prose.body ||
    (created !== undefined && created === textOf(twin.post, 'create_date'))
  )
    return twin;
  throw new TalcError({
    file: post.path,
    message: `would replace a different ${twin.post.path}`,
    remedy: `Rename the draft, or change that post with: talc update start ${twin.slug}`,
  });
}

async function publishDrafts(
  context: Context,
  desk: Desk,
  entries: Entry[],
  { all, isDue }: { all?: boolean; isDue?: boolean },
): Promise<Planned> {
  const { config } = context;
  const livePath = ({ post }: Entry): string => sourceIn(config, post, 'published').path;
  const plan = await desk.land({
    entries,
    all,
    message: commitMessage('Publish', entries.map(titleOf)),
    edit: (entry, files) => publishEdits(context, desk, files, entry, isDue),
    verify: (files) =>
      verifySite(
        context,
        files,
        entries.map((entry) => ({ path: livePath(entry), isNewAddress: true })),
      ),
  });
  const posts = entries.map((entry) => summarise(entry, { path: livePath(entry), branch: undefined }));
  return planned(
    plan,
    posts.map(({ title, path }) => `Published "${title}" as ${path}`),
    posts,
    posts.map(({ slug }) => slug),
  );
}

async function publishEdits(
  context: Context,
  desk: Desk,
  files: ProjectFiles,
  entry: Entry,
  isDue = false,
): Promise<Edits> {
  const { config } = context;
  // A Publisher article whose JSON is broken looks like a text with no metadata. This tells the real cause.
  const sidecar = posix.join(posix.dirname(entry.post.path), SIDECAR);
  readSidecar(readText(files, sidecar, () => {}) ?? '{}', sidecar);
  const post = readPost(files, entry.post, config.timeZone, () => {});
  if (!post)
    throw new TalcError({
      file: entry.post.path,
      line: 1,
      message: 'has no metadata',
      remedy: 'Begin it with ---, a title: line and --- again.',
    });
  const live = sourceIn(config, post, 'published');
  const twin =
    live.path === post.path
      ? undefined
      : desk.entries.find((each) => each.state === 'published' && each.post.path === live.path);
  const edits = await movePost(
    config,
    files,
    post,
    'published',
    (path) => twin !== undefined && [live.path, live.metadataPath].includes(path),
  );
  if (twin && files.size(live.path) !== undefined) {
    for (const path of [live.path, live.metadataPath]) edits.delete(path);
    return edits;
  }

  const wasLive = async (): Promise<boolean> =>
    'unpublish_date' in post.metadata ||
    (live.path !== post.path && (await desk.past?.wasPublished(live.path)) === true);
  const keepsDate = !isDue && post.dates.publish_date !== undefined && (await wasLive());
  return editMetadata(edits, files, live.metadataPath, {
    ...(!keepsDate && { publish_date: isDue ? textOf(post, 'publish_at') : stampOf(context) }),
    ...(isFlag(post, 'draft', true) && { draft: undefined }),
    ...(isFlag(post, 'published', false) && { published: undefined }),
    publish_at: undefined,
    unpublish_date: undefined,
  });
}
