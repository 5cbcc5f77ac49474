import type { Root } from 'mdast';
import type { MarkdownJob } from '../settings.js';
import { unlessBailedOut } from './bail-out.js';
import { parseBlocks, type Blocks } from './parse-blocks.js';
import { InlineParser } from './parse-inline.js';

/** The mdast of a text, with its references resolved; undefined if the text is left to remark. */
export function parseFast(
  job: Omit<MarkdownJob, 'file'>,
  blocks: Blocks = parseBlocks(job.text, job.settings.math),
): Root | undefined {
  return unlessBailedOut(() => {
    const parser = new InlineParser(job.text, job.settings, blocks);
    for (const block of blocks.inlines) parser.fill(block);
    return blocks.root;
  });
}
