import type { Config } from '../config/config.js';
import { moveBetween } from '../fs/paths.js';
import type { ProjectFiles } from '../fs/project-files.js';
import { textOf, type Post, type PostSource } from '../content/post.js';
import { parseFile } from '../content/parse-file.js';
import { toPost } from '../content/read-post.js';
import { slugOf, stemOf } from '../content/slugs.js';
import { Diagnostics } from '../diagnostics/diagnostics.js';
import { FOLDER_OF, listSources, stateOfPath } from '../build/load-posts.js';
import type { State } from '../build/site.js';
import type { PostSummary } from './plan.js';

/** A post, wherever it is kept. */
export interface Entry {
  post: Post;
  slug: string;
  state: State | 'scheduled';
  /** The `draft/` or `update/` branch that holds it. */
  branch?: string;
  isRemoteOnly?: boolean;
}

export function isDraft({ state }: Entry): boolean {
  return state === 'draft' || state === 'scheduled';
}

export function titleOf({ post }: Pick<Entry, 'post'>): string {
  return post.title || stemOf(post);
}

export function summarise(entry: Entry, changes: Partial<PostSummary> = {}): PostSummary {
  return { slug: entry.slug, title: titleOf(entry), path: entry.post.path, branch: entry.branch, ...changes };
}

/** Reads what it can: a draft with broken metadata still has to be found, saved and kept. */
export function readLeniently(
  config: Config,
  files: ProjectFiles,
  source: PostSource,
): Post & { hasMetadata: boolean } {
  const diagnostics = new Diagnostics();
  const text = (): string => files.read(source.path)?.toString() ?? '';
  const document = diagnostics.attempt(() => parseFile(files, source, () => {})) ?? {
    prose: { text: text(), body: text() },
    metadata: {},
    lines: {},
    entries: [],
  };
  return {
    ...toPost(source, document, config.timeZone, diagnostics),
    hasMetadata: document.entries !== undefined,
  };
}

function toEntry(config: Config, post: Post, state: State): Entry {
  const isWaiting = state === 'draft' || (state === 'published' && post.isHidden);
  // Broken metadata must not hide a schedule: the draft has to fail loudly when its time is looked for.
  const isScheduled =
    textOf(post, 'publish_at') ??
    (Object.keys(post.lines).length === 0 && /^\W*publish.?at\W*[:=]/im.test(post.prose.text));
  return {
    post,
    slug: slugOf(post, config.slugs),
    state: isWaiting ? (isScheduled ? 'scheduled' : 'draft') : state,
  };
}

/** The posts in the folders of the three states. */
export function entriesIn(
  config: Config,
  files: ProjectFiles,
  states: State[] = ['draft', 'updating', 'published'],
): Entry[] {
  return states.flatMap((state) =>
    listSources({ config, files, diagnostics: new Diagnostics() }, state)
      .map((source) => readLeniently(config, files, source))
      .filter(({ hasMetadata }) => hasMetadata || state !== 'published')
      .map((post) => toEntry(config, post, state)),
  );
}

/** Where the files of a post would be in another state. */
export function sourceIn(config: Config, source: PostSource, state: State): PostSource {
  const from = config[FOLDER_OF[stateOfPath(config, source.path) ?? state]];
  const move = (path: string): string => moveBetween(from, config[FOLDER_OF[state]], path);
  return {
    name: source.name,
    path: move(source.path),
    metadataPath: move(source.metadataPath),
    folder: source.folder && move(source.folder),
  };
}
