import { urlOf } from '../build/address.js';
import { isHtml } from '../build/build-site.js';
import type { Results } from './job.js';

/** A summary over 1 MiB is dropped whole. */
const MAX_ROWS = 50;
const MAX_CELL = 300;

/** Text that Markdown and HTML both leave alone. */
function plain(text: string): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, ' ').slice(0, MAX_CELL);
  return line.replace(
    /[\\`*_[\]<>&|~!#$@]|:(?=\S)(?!\d)|(?<=www)\.|^[-+=]/gi,
    (character) => `&#${character.charCodeAt(0)};`,
  );
}

function section(title: string, rows: string[], head: string[] = []): string[] {
  const rest = rows.length > MAX_ROWS ? ['', `and ${rows.length - MAX_ROWS} more`] : [];
  return rows.length > 0 ? ['', `### ${title}`, '', ...head, ...rows.slice(0, MAX_ROWS), ...rest] : [];
}

export function summaryOf(results: Results, failure: string[]): string {
  const { outcome, built, siteUrl, notes, waiting = [], timings, pullRequest } = results;
  const root = siteUrl?.replace(/\/*$/, '/');
  const linked = (text: string, path?: string): string =>
    root && path !== undefined ? `[${plain(text)}](<${new URL(root).href}${urlOf(path)}>)` : plain(text);
  const published = (outcome?.posts ?? []).filter(({ slug }) => outcome?.published.includes(slug));
  const pageOf = (path: string): string | undefined =>
    built?.site.articles.find(({ post }) => post.path === path)?.page.path;
  const changes = results.changes ?? built;
  const pages = (kind: 'added' | 'changed' | 'removed'): string[] => changes?.[kind].filter(isHtml) ?? [];

  return [
    '## Talc',
    ...(root && results.deployment?.status === 'deployed' ? ['', `Live at ${linked(root, '')}`] : []),
    ...(pullRequest ? ['', `[Review the pull request](<${encodeURI(pullRequest)}>)`] : []),
    ...notes.slice(0, MAX_ROWS).flatMap((line) => ['', plain(line)]),
    ...section(
      'Failed',
      failure.map((line) => `- ${plain(line)}`),
    ),
    ...section(
      'Published',
      published.map(({ title, path }) => `- ${linked(title, pageOf(path))}`),
    ),
    ...(changes
      ? [
          '',
          `Pages: ${pages('added').length} added, ${pages('changed').length} changed, ${pages('removed').length} removed.`,
        ]
      : []),
    ...section(
      'Added',
      pages('added').map((path) => `- ${linked(path, path)}`),
    ),
    ...section(
      'Changed',
      pages('changed').map((path) => `- ${linked(path, path)}`),
    ),
    ...section(
      'Removed',
      pages('removed').map((path) => `- ${plain(path)}`),
    ),
    ...section(
      'Waiting',
      waiting.map(
        ({ title, slug, state, publish_at }) =>
          `| ${plain(title)} | ${plain(slug)} | ${state} | ${plain(publish_at ?? '')} |`,
      ),
      ['| Post | Slug | State | Due |', '|---|---|---|---|'],
    ),
    ...section(
      'Timings',
      timings.map(([step, time]) => `| ${step} | ${(time / 1000).toFixed(2)} s |`),
      ['| Step | Time |', '|---|--:|'],
    ),
    '',
  ].join('\n');
}
