import type { Post } from '../../content/post.js';
import { digest } from '../../fs/digest.js';
import { scanHtml } from '../../html/scan-html.js';
import { bodyBytes, bodyDigest } from '../post-files/encoded-prose.js';
import type { Build } from '../site.js';
import { findBody, storeBody } from './body-cache.js';
import { Body, bodySettings } from './body.js';
import type { TextJob, TextResult } from './markdown-task.js';
import { reportFallback } from './report-fallback.js';
import { settingsFinder } from './text-settings.js';

/** A post's whole text, or one block of it. */
export interface Text {
  post: Post;
  format: 'markdown' | 'html';
  /** Undefined for the post's body as it stands in the file. */
  content?: string;
  sourceLine: (line: number) => number | undefined;
}

/** With less text than this, a worker would not repay its start. */
const BYTES_WORTH_WORKERS = 1_000_000;
const BYTES_PER_BATCH = 100_000;

export function bodyOfHtml(build: Build, html: string, hasMath = false): Body {
  return Body.of(html, scanHtml(html), bodySettings(build.config, build.publicRoot), hasMath);
}

/** A body for each text, from the cache where it can. A text that fails is reported, and gets an empty one. */
export async function convertTexts(build: Build, texts: Text[]): Promise<Map<Text, Body>> {
  const { config, cache, diagnostics } = build;
  // A plugin is code that may read anything, which no key on disk could cover.
  const hasPlugins = config.markdown.plugins.length > 0;
  const settingsOf = settingsFinder(build);
  const bodies = new Map<Text, Body>();
  const missing: { text: Text; key: string; job: TextJob }[] = [];
  for (const text of texts) {
    if (text.format === 'html') {
      bodies.set(text, bodyOfHtml(build, text.content ?? text.post.prose.body));
      continue;
    }
    const { settings, keyPrefix } = settingsOf(text.post);
    const key = keyPrefix + digestOf(text) + (hasPlugins ? text.post.path : '');
    const cached = findBody(cache, key);
    if (cached) bodies.set(text, cached);
    else missing.push({ text, key, job: { bytes: bytesOf(text), file: text.post.path, settings } });
  }

  const jobs = missing.map(({ job }) => job);
  const results = await renderJobs(build, jobs);
  reportFallback(build.reporter, results);
  for (const [index, { text, key }] of missing.entries()) {
    const result = results[index] as TextResult;
    if ('record' in result) {
      bodies.set(text, storeBody(cache, key, result.record, !hasPlugins));
    } else {
      for (const problem of result.problems)
        diagnostics.error({ ...problem, file: text.post.path, line: text.sourceLine(problem.line ?? 1) });
      bodies.set(text, bodyOfHtml(build, ''));
    }
  }
  return bodies;
}

async function renderJobs({ config, workers }: Build, jobs: TextJob[]): Promise<TextResult[]> {
  if (jobs.length === 0) return [];
  const { markdownTask, renderTexts } = await import('./markdown-task.js');
  const { plugins } = config.markdown;
  // No thread can be sent a plugin.
  if (plugins.length > 0 || sizeOf(jobs) < BYTES_WORTH_WORKERS) return renderTexts(jobs, plugins);
  const results = await Promise.all(inBatches(jobs).map((batch) => workers.run(markdownTask, batch)));
  return results.flat();
}

function sizeOf(jobs: TextJob[]): number {
  return jobs.reduce((sum, { bytes }) => sum + bytes.length, 0);
}

function inBatches(jobs: TextJob[]): TextJob[][] {
  const batches: TextJob[][] = [];
  let size = Infinity;
  for (const job of jobs) {
    if (size >= BYTES_PER_BATCH) {
      batches.push([]);
      size = 0;
    }
    batches.at(-1)?.push(job);
    size += job.bytes.length;
  }
  return batches;
}

function bytesOf({ post, content }: Text): Buffer {
  return content === undefined ? bodyBytes(post.prose) : Buffer.from(content);
}

function digestOf({ post, content }: Text): string {
  return content === undefined ? bodyDigest(post.prose) : digest(content);
}
