import { posix } from 'node:path';
import { textOf } from '../content/post.js';
import { atInstant } from '../content/time-zone.js';
import { TalcError, type Problem } from '../diagnostics/problem.js';
import { count } from '../diagnostics/reporter.js';
import { settingsFor } from '../markdown/settings.js';
import type { Addition, ProjectView } from '../workflow/add-posts.js';
import { commitMessage } from '../workflow/commit-message.js';
import type { Context } from '../workflow/context.js';
import { convertPost, type ConvertedPost, type Shared } from './convert-post.js';
import { syntaxOf } from './convert/conversion.js';
import type { ExportedBlog } from './exported-blog.js';
import type { ImportCache } from './import-cache.js';
import { limitConcurrency } from './limit-concurrency.js';
import { findLinkedIds, LinkTargets } from './link-targets.js';
import { MediaStore, type MediaSettings } from './media/media-store.js';
import { placePosts, type Placement } from './place-posts.js';
import { preparePosts } from './prepare-posts.js';

export interface PlannedImport {
  addition: Addition;
  /** Every post of the export, new or not. */
  placements: Placement[];
  added: ConvertedPost[];
  /** Posts of an earlier run that get the files they lacked. */
  completed: ConvertedPost[];
  failures: Problem[];
  media: MediaStore;
}

/** Enough posts wait for their files to keep every download busy. */
const POSTS_AT_A_TIME = 8;

/** Converts what is new and gets its files. It writes only to the cache. */
export async function planImport(
  { config, host, reporter }: Context,
  view: ProjectView,
  blog: ExportedBlog,
  { cache, mediaSettings, restore }: { cache: ImportCache; mediaSettings: MediaSettings; restore?: boolean },
): Promise<PlannedImport> {
  const posts = preparePosts(blog.posts, host.now());
  const placements = placePosts(posts, restore ? { ...view, removed: new Set() } : view, config);
  const wanted = placements.flatMap((placement) => toConvert(placement, view, cache) ?? []);

  let done = 0;
  const showProgress = (): void => {
    const files = media.counts.get('downloaded');
    reporter.progress(
      `Importing post ${done} of ${wanted.length}${files ? `, ${count(files, 'file')} downloaded` : ''}`,
    );
  };
  const media: MediaStore = new MediaStore(mediaSettings, showProgress);
  const shared: Shared = {
    siteUrl: blog.url,
    syntax: syntaxOf(config),
    markdown: { ...settingsFor(config, undefined), highlight: false, typography: undefined },
    hasTypography: config.markdown.typography,
    linkedIds: findLinkedIds(posts.map(({ html }) => html)),
    targets: new LinkTargets(blog, placements),
    media,
    timeZone: config.timeZone,
    language: config.site.language ?? 'en',
    now: atInstant(host.now(), config.timeZone ?? host.timeZone),
  };
  const failures: Problem[] = [];
  const inTurn = limitConcurrency(POSTS_AT_A_TIME);
  const convert = async (placement: Placement): Promise<ConvertedPost[]> => {
    try {
      return [await convertPost(placement, shared)];
    } catch (error) {
      if (!(error instanceof TalcError)) throw error;
      for (const { message, remedy } of error.problems)
        failures.push({ message: `"${placement.post.title}" was not imported: ${message}`, remedy });
      return [];
    } finally {
      done++;
      showProgress();
    }
  };
  const converted = (await Promise.all(wanted.map((placement) => inTurn(() => convert(placement))))).flat();

  const added = converted.filter(({ placement }) => !placement.existing);
  const completed = converted.filter((each) => gainsFiles(each, view));
  const live = [...added.filter(({ placement }) => placement.isLive), ...completed];
  const addition: Addition = {
    message: `Import ${count(live.length, 'post')} from ${blog.platform}`,
    files: new Map(live.flatMap((each) => filesOf(each, view))),
    drafts: added
      .filter(({ placement }) => !placement.isLive)
      .map((draft) => ({
        branch: `draft/${draft.placement.slug}`,
        message: commitMessage('Import', [draft.placement.post.title]),
        files: new Map(filesOf(draft, view)),
      })),
  };
  for (const { placement, text, isIncomplete } of live) cache.note(placement.path, text, isIncomplete);
  return { addition, placements, added, completed, failures, media };
}

/** A new post, or a live one that lacks files and is still as Talc wrote it. That one keeps its addresses. */
function toConvert(placement: Placement, view: ProjectView, cache: ImportCache): Placement | undefined {
  const { existing, isLive, path, post, wasRemoved } = placement;
  if (!existing) return wasRemoved ? undefined : placement;
  const mayComplete =
    isLive && post.status === 'published' && cache.isUneditedAndIncomplete(path, view.files.read(path));
  return mayComplete
    ? { ...placement, permalink: textOf(existing.post, 'permalink'), aliases: existing.post.aliases }
    : undefined;
}

function gainsFiles({ placement, files }: ConvertedPost, view: ProjectView): boolean {
  if (!placement.existing) return false;
  const linked = view.files.list(posix.dirname(placement.path)).filter((path) => path !== placement.path);
  return linked.length < files.size && linked.every((path) => files.has(posix.basename(path)));
}

function filesOf(
  { placement, text, files }: ConvertedPost,
  view: ProjectView,
): [string, Buffer | { from: string }][] {
  const folder = posix.dirname(placement.path);
  const media = [...files]
    .map(([name, { path }]): [string, { from: string }] => [`${folder}/${name}`, { from: path }])
    .filter(([path]) => !placement.existing || view.files.size(path) === undefined);
  return [[placement.path, text], ...media];
}
