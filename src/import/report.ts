import type { Problem } from '../diagnostics/problem.js';
import { count } from '../diagnostics/reporter.js';
import type { Context } from '../workflow/context.js';
import { shellWord } from '../workflow/posts/find-post.js';
import { tally, type ExportedBlog, type Platform, type Status } from './exported-blog.js';
import type { PlannedImport } from './plan-import.js';

export interface ReportedPost {
  title: string;
  slug: string;
  path: string;
  type: 'post' | 'page';
  /** What it was on the old platform. */
  status: Status;
  /** What did not come along. */
  losses: string[];
}

/** What `--json` prints. */
export interface ImportReport {
  platform: Platform;
  dryRun: boolean;
  commit: string | null;
  posts: ReportedPost[];
  /** Posts of an earlier run that got the files they lacked. */
  completed: ReportedPost[];
  /** Media files, counted by what became of them. */
  media: Record<string, number>;
  /** What was left out on purpose, counted by kind. */
  skipped: Record<string, number>;
  notes: string[];
  errors: Problem[];
}

export function makeReport(
  context: Context,
  blog: ExportedBlog,
  planned: PlannedImport,
  { commit, excluded }: { commit?: string; excluded: string[] },
): ImportReport {
  const { placements, added, completed, failures, media } = planned;
  const describe = ({ placement: { post, slug, path }, losses }: (typeof added)[number]): ReportedPost => ({
    title: post.title,
    slug,
    path,
    type: post.isPage ? 'page' : 'post',
    status: post.status,
    losses,
  });
  const skipped = new Map(blog.skipped);
  tally(
    skipped,
    'posts that are here already',
    placements.filter(({ existing }) => existing).length - completed.length,
  );
  tally(skipped, 'posts that were removed here', placements.filter(({ wasRemoved }) => wasRemoved).length);
  return {
    platform: blog.platform,
    dryRun: context.dryRun ?? false,
    commit: context.dryRun ? null : (commit ?? null),
    posts: added.map(describe),
    completed: completed.map(describe),
    media: Object.fromEntries(media.counts),
    skipped: Object.fromEntries(skipped),
    notes: [
      ...excluded.map((name) => `${name} holds private data, so it is now in .git/info/exclude.`),
      ...changedStates(planned),
      ...(added.length > 0 ? notesOn(context, blog, planned) : []),
    ],
    errors: failures,
  };
}

/** Talc leaves these posts as they are, and the writer may not expect that. */
function changedStates({ placements }: PlannedImport): string[] {
  return placements.flatMap(({ existing, isLive, wasRemoved, post, slug }) => {
    if (wasRemoved) return `"${post.title}" was removed here; --restore imports it again.`;
    const isLiveThere = existing && !isLive && post.status === 'published';
    return isLiveThere
      ? `"${post.title}" is live on the old site, and a draft here: talc publish ${shellWord(slug)}`
      : [];
  });
}

function notesOn({ config }: Context, blog: ExportedBlog, { added, media }: PlannedImport): string[] {
  const placements = added.map(({ placement }) => placement);
  const byQuery = placements.filter(({ lostAddress }) => lostAddress === 'query').length;
  const held = placements.filter(({ isLive }) => !isLive);
  const feedPath = blog.feedPath === '/feed.xml' ? undefined : blog.feedPath?.replace(/^\//, '') || undefined;
  const notes = [
    held.length > 0 &&
      'Drafts stay on this machine. talc list shows them, and talc publish <post> puts one live.',
    held.some(({ post }) => post.status === 'scheduled') &&
      'GitHub can publish a scheduled post only once it is pushed: talc save <post> --push',
    byQuery > 0 &&
      `${count(byQuery, 'post')} had an address such as /?p=12, which no static host can serve. Links between posts still work.`,
    blog.platform === 'Medium' &&
      'Addresses on medium.com stay there. Their paths redirect on your own domain.',
    media.positionsRemoved > 0 &&
      `The GPS position was removed from ${count(media.positionsRemoved, 'file')}.`,
    config.links === false &&
      'Set links: true in the config, or images and links between posts will not work.',
    config.shortcodes === undefined &&
      'Embeds and galleries are plain HTML and Markdown. With shortcodes: true in the config, they become shortcodes.',
    blog.isUrlGuessed === true &&
      (config.site.url
        ? 'The export does not name its site, so Talc took site.url for it. --url names another.'
        : 'The export does not name its site. Without --url, links to it that begin with https:// stay as they are.'),
    feedPath !== undefined &&
      config.feeds &&
      !config.feedAliases.includes(feedPath) &&
      `To keep your subscribers, serve the feed at its old address too. Add to the config: feedAliases: ['${feedPath}']`,
  ];
  return notes.filter((note) => note !== false);
}

export function formatReport({
  platform,
  dryRun,
  commit,
  posts,
  completed,
  media,
  skipped,
  notes,
}: ImportReport): string[] {
  const live = new Map<string, number>();
  const held = new Map<string, number>();
  for (const { status, type } of posts) {
    if (status === 'published') tally(live, type);
    else tally(held, status === 'draft' ? 'unpublished' : status);
  }
  const listed = (counts: Iterable<[string, number]>): string =>
    [...counts].map(([kind, amount]) => `${amount} ${kind}`).join(', ');
  const isEmpty = posts.length + completed.length === 0;
  const rows: [string, string][] = [
    ['Live', [...live].map(([type, amount]) => count(amount, type)).join(', ')],
    ['Drafts', listed(held)],
    ['Completed', completed.length > 0 ? `${count(completed.length, 'post')} that lacked files` : ''],
    ['Media', isEmpty ? '' : listed(Object.entries(media))],
    [
      'Left out',
      Object.entries(skipped)
        .map(([kind, amount]) => `${kind} (${amount})`)
        .join(', '),
    ],
  ];
  const lossy = [...posts, ...completed].filter(({ losses }) => losses.length > 0);
  const heading = isEmpty
    ? `Nothing new in this export from ${platform}.`
    : dryRun
      ? `Would import this from ${platform}, and did nothing:`
      : `Imported from ${platform}${commit ? `, in commit ${commit.slice(0, 7)}` : ''}:`;
  return [
    heading,
    ...rows.filter(([, text]) => text).map(([label, text]) => `  ${label.padEnd(11)}${text}`),
    ...(lossy.length > 0 ? ['', `What did not come along, in ${count(lossy.length, 'post')}:`] : []),
    ...lossy.flatMap(({ path, title, losses }) => [
      `  ${path}: ${title}`,
      ...losses.map((loss) => `    ${loss}`),
    ]),
    ...(notes.length > 0 ? ['', ...notes] : []),
  ];
}
