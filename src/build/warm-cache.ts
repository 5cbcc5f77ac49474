// In a large site's first build, one core would read every post and then hand the bodies to the others. So all
// cores read and render the files as they stand, into the cache, and the stages run as in a rebuild.
// A body's key covers its text and its settings, so one that was made on a wrong guess is never found.
import { isMarkdown } from '../content/find-sources.js';
import { MARKERS, type PostFileCache } from './post-file-cache.js';
import { storeBody } from './render/body-cache.js';
import type { Rendered } from './render/markdown-task.js';
import { reportFallback } from './render/report-fallback.js';
import { settingsFinder } from './render/text-settings.js';
import type { Build, ListedSource } from './site.js';
import type { FileJob } from './warm-cache-task.js';

/** With fewer posts than this, a worker would not repay its start. */
const POSTS_WORTH_WORKERS = 500;
const POSTS_PER_BATCH = 24;
const BATCHES_PER_SAVE = 16;

/** Gives the sources back in order, each batch once it is in the cache. The workers go on while it is loaded. */
export async function* warmCache(
  build: Build,
  postFiles: PostFileCache,
  sources: ListedSource[],
): AsyncGenerator<ListedSource[]> {
  if (!isWorthIt(build, sources)) {
    yield sources;
    return;
  }
  const { cache, workers, reporter } = build;
  workers.start();
  const { warmCacheTask } = await import('./warm-cache-task.js');
  const toJob = jobMaker(build);
  const batches = inBatches(sources).map((batch) => ({
    batch,
    result: workers.run(warmCacheTask, { jobs: batch.flatMap(toJob), markers: MARKERS }),
  }));
  // A failure is thrown below, in its turn. Until then Node must not take it for an unhandled one.
  void Promise.allSettled(batches.map(({ result }) => result));

  const rendered: Rendered[] = [];
  for (const [index, { batch, result }] of batches.entries()) {
    for (const { path, known, body } of await result) {
      postFiles.add(path, known);
      if (!body) continue;
      storeBody(cache, body.key, body.record);
      rendered.push(body);
    }
    // Saving as it goes keeps that work out of the stages, which use only one core.
    if ((index + 1) % BATCHES_PER_SAVE === 0) void cache.save();
    yield batch;
  }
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

function inBatches(sources: ListedSource[]): ListedSource[][] {
  return Array.from({ length: Math.ceil(sources.length / POSTS_PER_BATCH) }, (_, index) =>
    sources.slice(index * POSTS_PER_BATCH, (index + 1) * POSTS_PER_BATCH),
  );
}
