import { withLineFeeds } from '../fs/read-text.js';
import { HtmlScanner, type HtmlScan } from '../html/scan-html.js';
import { parseBlocks } from './fast/parse-blocks.js';
import { parseFast } from './fast/parse-fast.js';
import { writeHtml } from './fast/write-html.js';
import type { MarkdownJob } from './settings.js';
import { applyTransforms } from './transforms/apply-transforms.js';

export interface RenderedMarkdown {
  html: string;
  /** Its lines count from the first of the job's text. */
  scan: HtmlScan;
  /** Whether its page needs the styles for formulas. */
  hasMath: boolean;
  /** Whether remark rendered it, for a plugin or because the fast path bailed out. */
  fellBack: boolean;
}

export async function renderAndScan(given: MarkdownJob, plugins: unknown[] = []): Promise<RenderedMarkdown> {
  const job = { ...given, text: normalize(given.text) };
  // Also with plugins, because this checks the limits.
  const blocks = parseBlocks(job.text, job.settings.math);
  const tree = plugins.length === 0 ? parseFast(job, blocks) : undefined;
  if (!tree) {
    const { withRemark } = await import('./with-remark.js');
    return { ...(await withRemark(job, plugins, blocks)), fellBack: true };
  }
  const { hasMath } = await applyTransforms(tree, job);
  const { html, scan } = writeHtml(tree, new HtmlScanner(), job.settings.labels);
  return { html, scan, hasMath, fellBack: false };
}

export async function renderMarkdown(job: MarkdownJob, plugins: unknown[] = []): Promise<string> {
  return (await renderAndScan(job, plugins)).html;
}

function normalize(text: string): string {
  return withLineFeeds(text.startsWith('\uFEFF') ? text.slice(1) : text).replaceAll('\0', '\uFFFD');
}
