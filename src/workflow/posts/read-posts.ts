import { posix } from 'node:path';
import type { Config } from '../../config/config.js';
import { below } from '../../fs/paths.js';
import { noFiles, withOverlay, type ProjectFiles } from '../../fs/project-files.js';
import { parseFile, type ParsedFile } from '../../content/parse-file.js';
import { textOf, type Post, type PostSource } from '../../content/post.js';
import { readPost, toPost } from '../../content/read-post.js';
import { stemOf } from '../../content/slugs.js';
import { Diagnostics } from '../../diagnostics/diagnostics.js';
import type { Dialect } from '../../dialects/dialect.js';
import { listSources } from '../../build/load-posts.js';
import { FOLDER_OF, stateOfPath } from '../../build/states.js';
import type { State } from '../../build/site.js';
import { settleConflicts, SYNC_LABELS, UPDATE_LABELS } from '../merge/conflicts.js';

export type { State };

/** A config with the adapter of its dialect, by which posts are read as the build reads them. */
export type ProjectConfig = Config & { adapter?: Dialect };

export type PostState = State | 'scheduled';
export const STATES: State[] = ['draft', 'updating', 'published'];

/** The state of the folder that holds a path. */
export const folderStateOf = stateOfPath;

export function folderOf(config: Config, state: State): string {
  return config[FOLDER_OF[state]];
}

/** Reads what it can: a draft with broken metadata still has to be found, saved and kept. */
export function readLeniently(
  config: ProjectConfig,
  files: ProjectFiles,
  source: PostSource,
): Post & { hasMetadata: boolean } {
  // The problems are a build's to report, which every publish runs.
  const diagnostics = new Diagnostics();
  const text = (): string => files.read(source.path)?.toString() ?? '';
  const parse = (holder: ProjectFiles): ParsedFile | undefined =>
    diagnostics.attempt(() => {
      const parsed = parseFile({ ...holder, encoding: config.encoding }, source, () => {});
      return config.adapter?.readMetadata(source, parsed) ?? parsed;
    });
  const unreadable = (): ParsedFile => {
    const prose = { text: text(), body: text() };
    // With a conflict marked in its metadata, one side still tells which post it is.
    const settled = [SYNC_LABELS, UPDATE_LABELS].reduce(
      (each, labels) => settleConflicts(each, labels, 'ours'),
      prose.text,
    );
    const oneSide =
      settled === prose.text
        ? undefined
        : parse(withOverlay(files, new Map([[source.path, Buffer.from(settled)]])));
    return { metadata: {}, lines: {}, entries: [], ...oneSide, prose };
  };
  const file = parse(files) ?? unreadable();
  return { ...toPost(source, file, config.timeZone, diagnostics), hasMetadata: file.entries !== undefined };
}

/** A post from one state of its Markdown file. */
export function readPostAt(config: Config, path: string, bytes: Buffer): Post {
  const name = below(folderOf(config, stateOfPath(config, path) ?? 'published'), path);
  const folder = /\/index\.\w+$/.test(name) ? posix.dirname(path) : undefined;
  const files = withOverlay(noFiles, new Map([[path, bytes]]));
  return readLeniently(config, files, { path, metadataPath: path, name, folder });
}

/** A dialect may also serve pages from outside these folders, which no command moves. */
export function sourcesIn(config: ProjectConfig, files: ProjectFiles, states: State[]): PostSource[] {
  const project = { config, files, dialect: config.adapter, diagnostics: new Diagnostics() };
  return states.flatMap((state) => listSources(project, state)).filter(({ name }) => !name.startsWith('../'));
}

/** The posts in the folders of some states. A published file with no metadata is none. */
export function postsIn(config: Config, files: ProjectFiles, states = STATES): Post[] {
  return sourcesIn(config, files, states)
    .map((source) => readLeniently(config, files, source))
    .filter(({ hasMetadata, path }) => hasMetadata || stateOfPath(config, path) !== 'published');
}

export function isScheduled(post: Post): boolean {
  // Broken metadata must not hide a schedule: the draft has to fail loudly when its time is looked for.
  const isBroken = Object.keys(post.lines).length === 0;
  return (
    textOf(post, 'publish_at') !== undefined || (isBroken && /^\W*publish.?at\W*[:=]/im.test(post.prose.text))
  );
}

/** On a post's branch, the branch gives the state, whatever folder the post is in. */
export function stateOf(
  config: Config,
  post: Post,
  state = stateOfPath(config, post.path) ?? 'draft',
): PostState {
  const isWaiting = state === 'draft' || (state === 'published' && post.isHidden);
  if (!isWaiting) return state;
  return isScheduled(post) ? 'scheduled' : 'draft';
}

export function titleOf(post: Post): string {
  return post.title || stemOf(post);
}

/** Where the files of a post would be in the folder of a state, under its own name or another. */
export function sourceIn(config: Config, source: PostSource, state: State, name = source.name): PostSource {
  const path = posix.join(folderOf(config, state), name);
  const from = (other: string): string =>
    posix.join(posix.dirname(path), posix.relative(posix.dirname(source.path), other));
  return {
    name,
    path,
    metadataPath: source.metadataPath === source.path ? path : from(source.metadataPath),
    folder: source.folder && from(source.folder),
  };
}

/** The Markdown file, and Publisher's metadata beside it. */
export function textFilesOf({ path, metadataPath }: PostSource): string[] {
  return [...new Set([path, metadataPath])];
}

/** Throws whatever keeps a build from reading the post. */
export function readStrictly(config: ProjectConfig, files: ProjectFiles, source: PostSource): Post {
  return (
    readPost(files, source, config.timeZone, () => {}, config.adapter?.readMetadata) ??
    readLeniently(config, files, source)
  );
}
