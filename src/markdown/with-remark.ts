import type { Root } from 'mdast';
import { remark } from 'remark';
import remarkGfm from 'remark-gfm';
import remarkHtml from 'remark-html';
import remarkMath from 'remark-math';
import type { PluggableList } from 'unified';
import { messageOf, TalcError } from '../diagnostics/problem.js';
import { nestedTooDeep, refuseExcess } from './refuse-excess.js';
import type { MarkdownJob } from './settings.js';
import { singleDollarMath } from './single-dollar-math.js';
import { applyTransforms } from './transforms/apply-transforms.js';
import { walkBlocks } from './walk.js';

/** The reference: what this gives is right by definition. */
export async function withRemark(job: MarkdownJob, plugins: unknown[] = []): Promise<string> {
  const { text, settings } = job;
  refuseExcess(text);
  const math: PluggableList = settings.math
    ? [[remarkMath, { singleDollarTextMath: false }], singleDollarMath]
    : [];
  const processor = remark()
    .use(remarkGfm)
    .use(math)
    .use(() => (tree: Root) => keepHeadingSources(tree, text))
    .use(plugins as PluggableList)
    .use(() => (tree: Root) => applyTransforms(tree, job))
    // A post is its author's own, so its raw HTML passes.
    .use(remarkHtml, { sanitize: false });
  try {
    return String(await processor.process({ value: text, path: job.file }));
  } catch (error) {
    if (error instanceof RangeError) throw nestedTooDeep();
    if (error instanceof TalcError || plugins.length === 0) throw error;
    const message = `a remark plugin failed: ${messageOf(error)}`;
    throw new TalcError(
      { message, remedy: 'Check markdown.plugins in the config; --debug shows where.' },
      { cause: error },
    );
  }
}

function keepHeadingSources(tree: Root, text: string): void {
  walkBlocks(tree, (node) => {
    if (node.type !== 'heading') return;
    const [start, end] = [node.children[0]?.position?.start, node.children.at(-1)?.position?.end];
    if (start && end) node.data = { ...node.data, source: text.slice(start.offset, end.offset) };
  });
}
