// In a large site's first build, one core would read every post and then hand the bodies to the others. So all
// cores read and render the files as they stand, into the cache, and the stages run as in a rebuild.
// A body's key covers its text and its settings, so one that was made on a wrong guess is never found.
import { isMarkdown } from '../../content/find-sources.js';
import type { PostSource } from '../../content/post.js';
import { MARKERS } from '../post-files/encoded-prose.js';
import { PostFiles } from '../post-files/post-files.js';
import { storeBody } from '../render/body-cache.js';
import type { Rendered } from '../render/markdown-task.js';
import { reportFallback } from '../render/report-fallback.js';
import { settingsFinder } from '../render/text-settings.js';
import type { Build, ListedSource } from '../site.js';
import type { FileJob } from './warm-cache-task.js';

/** With fewer posts than this, a worker would not repay its start. */
const POSTS_WORTH_WORKERS = 500;
const POSTS_PER_BATCH = 24;
const BATCHES_PER_SAVE = 16;

/** Only fills the cache: the stages give the same site without it. */
export async function warmCache(build: Build, sources: ListedSource[]): Promise<void> {
  if (!isWorthIt(build, sources)) return;
  const { cache, workers, reporter } = build;
  workers.start();
  const { warmCacheTask } = await import('./warm-cache-task.js');
  const postFiles = new PostFiles(build);
  const byPath = new Map(sources.map(({ source }) => [source.path, source]));
  const rendered: Rendered[] = [];

  async function warm(jobs: FileJob[], index: number): Promise<void> {
    for (const { path, facts, body } of await workers.run(warmCacheTask, { jobs, markers: MARKERS })) {
      postFiles.note(byPath.get(path) as PostSource, facts);
      if (!body) continue;
      storeBody(cache, body.key, body.record);
      rendered.push(body);
    }
    // Saving as it goes keeps that work out of the stages, which use only one core.
    if ((index + 1) % BATCHES_PER_SAVE === 0) void cache.save();
  }

  await Promise.all(inBatches(sources.flatMap(jobMaker(build))).map(warm));
  reportFallback(reporter, rendered);
}

/** Rules and a dialect change most texts before they are rendered, and no thread can be sent a plugin. */
function isWorthIt({ config, cache }: Build, sources: ListedSource[]): boolean {
  const isAsWritten = config.rules.length === 0 && !config.dialect && config.markdown.plugins.length === 0;
  return isAsWritten && cache.isEmpty && sources.length >= POSTS_WORTH_WORKERS;
}

function jobMaker(build: Build): (listed: ListedSource) => FileJob | [] {
  const settingsOf = settingsFinder(build);
  return ({ source: { path, metadataPath, folder } }) => {
    const location = path === metadataPath && isMarkdown(path) ? build.files.location?.(path) : undefined;
    return location ? { path, location, guess: settingsOf({ folder, metadata: {} }) } : [];
  };
}

function inBatches(jobs: FileJob[]): FileJob[][] {
  return Array.from({ length: Math.ceil(jobs.length / POSTS_PER_BATCH) }, (_, index) =>
    jobs.slice(index * POSTS_PER_BATCH, (index + 1) * POSTS_PER_BATCH),
  );
}
