import { withLineFeeds } from '../fs/read-text.js';
import { sharedBytes } from '../fs/shared-bytes.js';
import { parseFast } from './fast/parse-fast.js';
import { writeHtml } from './fast/write-html.js';
import { labelForTheme } from './label-for-theme.js';
import type { EncodedJob, MarkdownJob } from './settings.js';
import { SUMMARY_MARK, writeSummary } from './summarise.js';
import { applyTransforms, mayHoldMath } from './transforms/apply-transforms.js';

/** remark's HTML for a text, by the fast road wherever that is sure to give the same. */
export async function renderMarkdown(job: MarkdownJob, plugins: unknown[] = []): Promise<string> {
  const tree = plugins.length > 0 || mayHoldMath(job) ? undefined : parseFast(job.text);
  if (!tree) return (await import('./with-remark.js')).withRemark(job, plugins);
  await applyTransforms(tree, job);
  return writeHtml(tree);
}

/** The same from bytes to bytes, which is how a site keeps its text. The theme needs every summary too. */
export async function renderEncoded(
  { bytes, settings, file }: EncodedJob,
  plugins?: unknown[],
): Promise<Buffer> {
  const text = withLineFeeds(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString());
  // Only a plugin could put that character in.
  const html = (await renderMarkdown({ text, settings, file }, plugins)).replaceAll(SUMMARY_MARK, '\uFFFD');
  return sharedBytes(settings.forTheme ? labelForTheme(html) + SUMMARY_MARK + writeSummary(html) : html);
}
