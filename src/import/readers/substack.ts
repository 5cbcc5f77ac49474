import { posix } from 'node:path';
import { escapeHtml } from '../../html/escape-html.js';
import { tally, UNKNOWN_SITE, type ExportedBlog, type ExportedPost, type Status } from '../exported-blog.js';
import type { ExportFile } from '../source/open-export.js';
import { readCsv } from '../source/read-csv.js';
import { readDocument, refuseLargeDocuments } from '../source/read-document.js';
import { decoded, readDate } from './fields.js';

type Row = Record<string, string | undefined>;

export function isSubstackIndex(file: ExportFile): boolean {
  return posix.basename(file.name) === 'posts.csv';
}

/** Opens `posts.csv` and the posts' HTML. The other files, which list subscribers and what they opened, stay shut. */
export async function readSubstack(
  files: ExportFile[],
  givenUrl?: string,
  newSiteUrl?: string,
): Promise<ExportedBlog> {
  const indexes = files.filter(isSubstackIndex);
  const pages = files.filter(({ name }) => name.endsWith('.html'));
  refuseLargeDocuments([...indexes, ...pages]);
  const pageOf = new Map(pages.map((file) => [posix.basename(file.name, '.html'), file]));
  const found: { row: Row; html?: string }[] = [];
  for (const index of indexes) {
    for (const row of readCsv(await readDocument(index)).filter(({ post_id }) => post_id)) {
      const page = pageOf.get(row.post_id ?? '');
      found.push({ row, html: page && (await readDocument(page)) });
    }
  }

  const named = givenUrl ?? guessSite(found.map(({ html = '' }) => html));
  const site = (named ?? newSiteUrl)?.replace(/\/$/, '');
  const skipped = new Map<string, number>();
  const posts: ExportedPost[] = [];
  for (const { row, html } of found) {
    if (!html && !row.title && !isPublished(row)) tally(skipped, 'empty drafts');
    else posts.push(readRow(row, html, site));
  }
  tally(
    skipped,
    'subscriber lists',
    files.filter(({ name }) => /(^|\/)email_list.*\.csv$/.test(name)).length,
  );
  return {
    platform: 'Substack',
    url: `${site ?? UNKNOWN_SITE}/`,
    isUrlGuessed: !named,
    feedPath: 'feed/',
    posts,
    skipped,
  };
}

/** The export does not name the publication, but its subscribe buttons do. */
function guessSite(pages: string[]): string | undefined {
  const votes = new Map<string, number>();
  for (const page of pages) {
    for (const [, site = ''] of page.matchAll(/(https?:\/\/[\w.:-]+)\/subscribe\?/g)) tally(votes, site);
  }
  return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0];
}

function readRow(row: Row, html: string | undefined, site: string | undefined): ExportedPost {
  const [number = '', ...rest] = (row.post_id ?? '').split('.');
  const slug = rest.join('.');
  const url = slug ? `${site ?? UNKNOWN_SITE}/p/${slug}` : undefined;
  const episode = row.podcast_url ? `<p><audio src="${escapeHtml(row.podcast_url)}"></audio></p>` : '';
  return {
    // A draft was never in the feed.
    id: site && url && isPublished(row) ? url : `substack:${number}`,
    title: decoded(row.title ?? ''),
    slug,
    status: statusOf(row, html),
    isPage: row.type === 'page',
    html: episode + (html ?? ''),
    url,
    date: readDate(row.post_date ?? ''),
    authors: [],
    tags: [],
    categories: [],
    description: decoded(row.subtitle ?? ''),
    losses: html === undefined ? ['its text, which is not in the export'] : [],
  };
}

function isPublished(row: Row): boolean {
  return row.is_published?.toLowerCase() === 'true';
}

function statusOf(row: Row, html: string | undefined): Status {
  // With no text, a live post would be an empty page.
  if (!isPublished(row) || html === undefined) return 'draft';
  if (row.type === 'adhoc_email') return 'e-mail-only';
  if (row.audience === 'only_free') return 'members-only';
  return row.audience === 'everyone' && !html.includes('paywall-jump') ? 'published' : 'paid';
}
