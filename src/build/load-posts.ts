import type { Config } from '../config/config.js';
import { excludedBy } from '../config/excluded-by.js';
import { findSources, hasFrontMatter, isMarkdown } from '../content/find-sources.js';
import { parseDate } from '../content/parse-date.js';
import { textOf, type Post, type PostSource } from '../content/post.js';
import type { Revision } from '../git/revisions.js';
import { isUnder } from '../fs/paths.js';
import { isHtml } from './address.js';
import { datesFromRevisions } from './git-dates.js';
import { PostFiles } from './post-files/post-files.js';
import { hasCompileRule } from './render/rules.js';
import type { Build, ListedSource, LoadedPost, Project, State } from './site.js';
import { FOLDER_OF, stateOfPath } from './states.js';

export { FOLDER_OF, stateOfPath };

export interface LoadOptions {
  /** With drafts and staged updates. */
  drafts?: boolean;
  /** For `git.dates`: a post's revisions, by its name. */
  revisionsOf?: (name: string) => Revision[];
}

export function loadPosts(
  build: Build,
  sources: ListedSource[],
  options: LoadOptions = {},
): { posts: LoadedPost[]; skipped: string[] } {
  const { diagnostics } = build;
  const posts: LoadedPost[] = [];
  const skipped: string[] = [];
  const postFiles = new PostFiles(build);

  function load({ source, state }: ListedSource): void {
    const { post, warnings } = postFiles.read(source);
    for (const warning of warnings) diagnostics.warn(warning);
    if (!post) skipped.push(source.path);
    else if (options.drafts || !post.isHidden)
      posts.push(withDates(build, post, post.isHidden ? 'draft' : state, options.revisionsOf?.(post.name)));
  }

  for (const listed of sources) diagnostics.attempt(() => load(listed));
  return { posts, skipped };
}

/** A file with no metadata is most likely a slip, unless a post includes it. */
export function reportSkipped({ diagnostics }: Project, skipped: string[], included: Set<string>): void {
  for (const file of skipped.filter((path) => !included.has(path))) {
    diagnostics.warn({
      file,
      line: 1,
      message: 'has no metadata, and is skipped',
      remedy: 'Begin it with ---, a title: line and --- again.',
    });
  }
}

export function listSources(project: Project, state: State): PostSource[] {
  const { config, files, diagnostics, dialect } = project;
  if (dialect && state === 'published')
    return diagnostics.attempt(() => dialect.findContent(files).sources) ?? [];
  const folder = config[FOLDER_OF[state]];
  const paths = (diagnostics.attempt(() => files.list(folder, excludedBy(config.exclude))) ?? []).filter(
    (path) => stateOfPath(config, path) === state && !isUnder(config.built, path),
  );
  return findSources(files, folder, paths, diagnostics, (path) => isPost(project, path));
}

function isPost({ config, files, diagnostics }: Project, file: string): boolean {
  if (isMarkdown(file) || hasCompileRule(config, file)) return true;
  if (!hasFrontMatter(files, file)) return false;
  if (isHtml(file)) return true;
  diagnostics.warn({
    file,
    line: 1,
    message: 'has metadata, but is neither Markdown nor HTML, and is skipped',
    remedy: 'Rename it to .md, or give such files a compile rule in the config.',
  });
  return false;
}

/** `type: page` counts only on a site that has a template for such pages. */
export function isStandalone(config: Config, post: Post): boolean {
  return (
    textOf(post, 'type') === 'page' &&
    (config.theme !== undefined || config.pages.templates.some(({ type }) => type === 'page'))
  );
}

/** The live posts; with `drafts`, the drafts too, and each staged update in place of its live post. */
export function listPosts(project: Project, { drafts }: LoadOptions = {}): ListedSource[] {
  const inState = (state: State): ListedSource[] =>
    listSources(project, state).map((source) => ({ source, state }));
  if (!drafts) return inState('published');
  const staged = inState('updating');
  const replaced = new Set(staged.map(({ source }) => source.name));
  return [
    ...inState('published').filter(({ source }) => !replaced.has(source.name)),
    ...staged,
    ...inState('draft'),
  ];
}

function withDates(
  { config, diagnostics }: Project,
  post: Post,
  state: State,
  revisions?: Revision[],
): LoadedPost {
  const known = revisions ? datesFromRevisions(config, revisions, post.dates) : post.dates;
  const dates = state === 'draft' ? withPreviewDate(config, post, known) : known;
  const standalone = isStandalone(config, post);
  if (!dates.publish_date && state === 'published' && !standalone) {
    diagnostics.warn({
      file: post.metadataPath,
      line: 1,
      message: 'the post has no publish_date',
      remedy: 'Add one, or set git.dates in the config.',
    });
  }
  return { post, state, dates, revisions, isStandalone: standalone };
}

function withPreviewDate(config: Config, post: Post, dates: Post['dates']): Post['dates'] {
  const due = textOf(post, 'publish_at');
  const origin = { key: 'publish_at', file: post.metadataPath, line: post.lines.publish_at };
  return {
    ...dates,
    publish_date: due ? parseDate(due, config.timeZone, origin) : (dates.publish_date ?? dates.create_date),
  };
}
