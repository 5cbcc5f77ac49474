import { parseFast } from './fast/parse-fast.js';
import { writeHtml } from './fast/write-html.js';
import type { MarkdownJob } from './settings.js';
import { applyTransforms, mayHoldMath } from './transforms/apply-transforms.js';

/** remark's HTML for a text, by the fast road wherever that is sure to give the same. */
export async function renderMarkdown(job: MarkdownJob, plugins: unknown[] = []): Promise<string> {
  const tree = plugins.length > 0 || mayHoldMath(job) ? undefined : parseFast(job.text);
  if (!tree) return (await import('./with-remark.js')).withRemark(job, plugins);
  await applyTransforms(tree, job);
  return writeHtml(tree);
}
