import { formatProblem, type Problem } from '../diagnostics/problem.js';
import { urlOf } from '../build/address.js';
import { isHtml } from '../build/build-site.js';
import type { Results } from './job.js';

/** A summary over 1 MiB is dropped whole. */
const MAX_ROWS = 50;
const MAX_CELL = 600;

/** Text that Markdown and HTML both leave alone. */
function plain(text: string): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, ' ').slice(0, MAX_CELL);
  return line.replace(
    /[\\`*_[\]<>&|~!#$@]|:(?=\S)(?!\d)|(?<=www)\.|^[-+=]/gi,
    (character) => `&#${character.charCodeAt(0)};`,
  );
}

function paragraph(text: string | false | undefined): string[] {
  return text ? ['', text] : [];
}

function section(title: string, rows: string[], head: string[] = []): string[] {
  const rest = paragraph(rows.length > MAX_ROWS && `and ${rows.length - MAX_ROWS} more`);
  return rows.length > 0 ? ['', `### ${title}`, '', ...head, ...rows.slice(0, MAX_ROWS), ...rest] : [];
}

function list(title: string, items: string[]): string[] {
  return section(
    title,
    items.map((item) => `- ${item}`),
  );
}

function table(title: string, columns: string[], rows: string[][]): string[] {
  const toRow = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  return section(
    title,
    rows.map((cells) => toRow(cells.map(plain))),
    [toRow(columns), toRow(columns.map(() => '---'))],
  );
}

/** A link to a page of the site, where its address is known. */
function linked({ siteUrl }: Results, text: string, path?: string): string {
  if (!siteUrl || path === undefined) return plain(text);
  return `[${plain(text)}](<${new URL(siteUrl.replace(/\/*$/, '/')).href}${urlOf(path)}>)`;
}

function publishedPosts(results: Results): string[] {
  const { outcome, built } = results;
  const pageOf = (path: string): string | undefined =>
    built?.site.posts.find(({ post }) => post.path === path)?.path;
  const posts = (outcome?.posts ?? []).filter(({ slug }) => outcome?.published.includes(slug));
  return list(
    'Published',
    posts.map(({ title, path }) => linked(results, title, pageOf(path))),
  );
}

function changedPages(results: Results): string[] {
  const { changes } = results;
  if (!changes) return [];
  const added = changes.added.filter(isHtml);
  const changed = changes.changed.filter(isHtml);
  const removed = changes.removed.filter(isHtml);
  const toLink = (path: string): string => linked(results, path, path);
  return [
    ...paragraph(`Pages: ${added.length} added, ${changed.length} changed, ${removed.length} removed.`),
    ...list('Added', added.map(toLink)),
    ...list('Changed', changed.map(toLink)),
    ...list('Removed', removed.map(plain)),
  ];
}

export function summaryOf(results: Results, failures: Problem[]): string {
  const { siteUrl, notes, waiting = [], timings, pullRequest, previewUrl, findings } = results;
  const { mergeWarnings = [], reviewedPosts = [] } = results;
  const describe = (problem: Problem): string => plain(formatProblem(problem));
  const isFinding = (failure: Problem): boolean => findings.some(({ problem }) => problem === failure);
  const isLive = results.deployment?.status === 'deployed';
  return [
    '## Talc',
    ...paragraph(isLive && siteUrl && `Live at ${linked(results, siteUrl.replace(/\/*$/, '/'), '')}`),
    ...paragraph(pullRequest && `[Review the pull request](<${encodeURI(pullRequest)}>)`),
    ...paragraph(
      previewUrl && `[Download the preview](<${encodeURI(previewUrl)}>), unzip it and open its pages.`,
    ),
    ...notes.slice(0, MAX_ROWS).flatMap((line) => paragraph(plain(line))),
    ...list('Failed', failures.filter((failure) => !isFinding(failure)).map(describe)),
    ...list('Before you merge', mergeWarnings.map(describe)),
    ...publishedPosts(results),
    ...table(
      'Posts',
      ['Post', 'Page', 'Words', 'Reading time'],
      reviewedPosts.map(({ title, page, words, minutes }) => [title, page, String(words), `${minutes} min`]),
    ),
    ...changedPages(results),
    ...list(
      'Findings',
      findings.map(({ level, problem }) => `${level}: ${describe(problem)}`),
    ),
    ...table(
      'Waiting',
      ['Post', 'Slug', 'State', 'Due'],
      waiting.map(({ title, slug, state, publish_at }) => [title, slug, state, publish_at ?? '']),
    ),
    ...table(
      'Timings',
      ['Step', 'Time'],
      timings.map(([step, time]) => [step, `${(time / 1000).toFixed(2)} s`]),
    ),
    '',
  ].join('\n');
}
