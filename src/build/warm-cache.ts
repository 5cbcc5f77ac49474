// In a large site's first build, one core would read every post and then hand the bodies to the others. So all
// cores first read and render the files as they stand, into the cache, and the stages then run as in a rebuild.
// A body's key covers its text and its settings, so one that was made on a wrong guess is never found.
import { isMarkdown } from '../content/find-sources.js';
import { asBuffer } from '../threads/task.js';
import type { ListedSource } from './load-posts.js';
import { MARKERS, type KnownFile } from './post-file-cache.js';
import { storeBody } from './render/body-cache.js';
import { Body } from './render/body.js';
import { reportFallback } from './render/report-fallback.js';
import { settingsFinder } from './render/text-settings.js';
import type { Build } from './site.js';
import type { FileJob } from './warm-cache-task.js';

/** With fewer posts than this, a worker would not repay its start. */
const POSTS_WORTH_WORKERS = 500;
const POSTS_PER_BATCH = 24;

export interface Warmed {
  /** The files that need not be read again, by path. */
  justRead?: ReadonlyMap<string, KnownFile>;
  /** The write of the cache, which goes on while the stages use only one core. */
  saving?: Promise<void>;
}

export async function warmCache(build: Build, sources: ListedSource[]): Promise<Warmed> {
  if (!isWorthIt(build, sources)) return {};
  const { cache, workers, reporter } = build;
  workers.start();
  const { warmCacheTask } = await import('./warm-cache-task.js');
  const batches = inBatches(jobsFor(build, sources));
  const results = batches.map((jobs) => workers.run(warmCacheTask, { jobs, markers: MARKERS }));
  const files = (await Promise.all(results)).flat();
  const bodies = files.flatMap(({ body }) => body ?? []);
  for (const { key, record } of bodies)
    storeBody(cache, key, Body.fromRecord(asBuffer(record)), { onDisk: true });
  reportFallback(reporter, bodies);
  return { justRead: new Map(files.map(({ path, known }) => [path, known])), saving: cache.save() };
}

/** Rules and a dialect change most texts before they are rendered, and no thread can be sent a plugin. */
function isWorthIt({ config, cache }: Build, sources: ListedSource[]): boolean {
  const isAsWritten = config.rules.length === 0 && !config.dialect && config.markdown.plugins.length === 0;
  return isAsWritten && cache.isEmpty && sources.length >= POSTS_WORTH_WORKERS;
}

function jobsFor(build: Build, sources: ListedSource[]): FileJob[] {
  const settingsOf = settingsFinder(build);
  return sources.flatMap(({ source: { path, metadataPath, folder } }) => {
    const location = path === metadataPath && isMarkdown(path) ? build.files.location?.(path) : undefined;
    return location ? { path, location, guess: settingsOf({ folder, metadata: {} }) } : [];
  });
}

function inBatches(jobs: FileJob[]): FileJob[][] {
  return Array.from({ length: Math.ceil(jobs.length / POSTS_PER_BATCH) }, (_, index) =>
    jobs.slice(index * POSTS_PER_BATCH, (index + 1) * POSTS_PER_BATCH),
  );
}
