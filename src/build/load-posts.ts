import type { Config } from '../config/config.js';
import { isUnder } from '../fs/paths.js';
import { findSources, isMarkdown } from '../content/find-sources.js';
import type { Outline, Post, PostSource } from '../content/post.js';
import { readPost } from '../content/read-post.js';
import { hasCompileRule } from './content/rules.js';
import type { LastBuild } from './cache/last-build.js';
import type { Loaded, Memo } from './cache/memo.js';
import type { Project, State } from './site.js';

export const FOLDER_OF = { draft: 'drafts', published: 'published', updating: 'updating' } as const;

export interface LoadOptions {
  /** With drafts and staged updates. */
  drafts?: boolean;
  memo?: Memo;
  lastBuild?: LastBuild;
}

export interface LoadedPosts {
  posts: { post: Post; state: State }[];
  /** Files with no metadata. */
  skipped: string[];
}

/** The state whose folder holds a path; the innermost, when one folder holds another. */
export function stateOfPath(config: Config, path: string): State | undefined {
  let found: State | undefined;
  for (const state of ['published', 'draft', 'updating'] as const) {
    const folder = config[FOLDER_OF[state]];
    if (isUnder(folder, path) && (!found || isUnder(config[FOLDER_OF[found]], folder))) found = state;
  }
  return found;
}

export function listSources({ config, files, diagnostics }: Project, state: State): PostSource[] {
  const folder = config[FOLDER_OF[state]];
  const paths = (diagnostics.attempt(() => files.list(folder)) ?? []).filter(
    (path) => stateOfPath(config, path) === state && !isUnder(config.built, path),
  );
  return findSources(
    files,
    folder,
    paths,
    diagnostics,
    (path) => isMarkdown(path) || hasCompileRule(config, path),
  );
}

/** The live posts; with `drafts`, the drafts too, and each staged update in place of its live post. */
export function loadPosts(
  project: Project,
  { drafts, memo, lastBuild }: LoadOptions,
  onRead: (post: Post) => void,
): LoadedPosts {
  const { config, files, diagnostics } = project;
  const loaded: LoadedPosts = { posts: [], skipped: [] };
  const read = (source: PostSource, known?: Outline): Loaded => {
    const warnings: Loaded['warnings'] = [];
    return {
      post: readPost(files, source, config.timeZone, (problem) => warnings.push(problem), known),
      warnings,
    };
  };
  const add = (source: PostSource, state: State): void => {
    const result = diagnostics.attempt(
      () =>
        memo?.post(source, () => read(source)) ??
        lastBuild?.post(source.path, (known) => read(source, known)) ??
        read(source),
    );
    if (!result) return;
    const { post, warnings } = result;
    for (const warning of warnings) diagnostics.warn(warning);
    if (!post) loaded.skipped.push(source.path);
    else if (drafts || !post.isHidden) {
      loaded.posts.push({ post, state: post.isHidden ? 'draft' : state });
      diagnostics.attempt(() => onRead(post));
    }
  };

  const staged = drafts ? listSources(project, 'updating') : [];
  const replaced = new Set(staged.map(({ name }) => name));
  for (const source of listSources(project, 'published'))
    if (!replaced.has(source.name)) add(source, 'published');
  for (const source of staged) add(source, 'updating');
  for (const source of drafts ? listSources(project, 'draft') : []) add(source, 'draft');
  return loaded;
}
