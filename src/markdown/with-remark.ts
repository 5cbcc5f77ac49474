import type { Definition, Nodes, Root } from 'mdast';
import { remark } from 'remark';
import remarkCjkFriendly from 'remark-cjk-friendly/parseOnly';
import remarkCjkStrikethrough from 'remark-cjk-friendly-gfm-strikethrough/parseOnly';
import remarkGfm from 'remark-gfm';
import remarkHtml from 'remark-html';
import type { PluggableList } from 'unified';
import { LIMITS } from '../diagnostics/limits.js';
import { messageOf, TalcError } from '../diagnostics/problem.js';
import { applyEdits, attributeOf, readHtml, type Edit } from '../html/read-html.js';
import { HtmlScanner, scanHtml, type HtmlScan } from '../html/scan-html.js';
import { parseBlocks, type Blocks } from './fast/parse-blocks.js';
import { encodeUrl, escapeAttribute, escapeText } from './markup.js';
import { lineOf } from './nodes.js';
import { parseInSections } from './parse-in-sections.js';
import { nestedTooDeep, refuseDeepInlines, tooMuchRepeated } from './refuse-excess.js';
import type { Labels, MarkdownJob } from './settings.js';
import { remarkSyntax } from './syntax/remark-syntax.js';
import { applyTransforms } from './transforms/apply-transforms.js';
import { walk, walkBlocks, walkTextBlocks } from './walk.js';

/** The reference for the fast path, its fallback, and the host of plugins. */
export async function withRemark(
  job: MarkdownJob,
  plugins: unknown[] = [],
  blocks: Blocks = parseBlocks(job.text, job.settings.math),
): Promise<{ html: string; scan: HtmlScan; hasMath: boolean }> {
  const { text, settings } = job;
  const section = { text };
  let hasMath = false;
  let lines = new Map<string, number[]>();
  const processor = remark()
    .use(remarkGfm)
    .use(settings.cjk ? [remarkCjkFriendly, remarkCjkStrikethrough] : [])
    .use(remarkSyntax, section, settings)
    .use(parseInSections, section, blocks)
    .use(() => (tree: Root) => {
      walkTextBlocks(tree, (block) => refuseDeepInlines(block, lineOf(block)));
      keepHeadingSources(tree, text);
    })
    .use(plugins as PluggableList)
    .use(() => async (tree: Root) => {
      resolveReferences(tree);
      ({ hasMath } = await applyTransforms(tree, job));
      lines = linesOfUrls(tree);
    })
    // A post is its author's own, so its raw HTML passes.
    .use(remarkHtml, { sanitize: false });
  try {
    const html = withLabels(
      String(await processor.process({ value: text, path: job.file })),
      settings.labels,
    );
    return { html, scan: withLines(scanHtml(html), lines), hasMath };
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
    const start = node.children[0]?.position?.start;
    const end = node.children.at(-1)?.position?.end;
    if (start && end) node.data = { ...node.data, source: text.slice(start.offset, end.offset) };
  });
}

/** Makes `[text][label]` a link and `![text][label]` an image, as the fast parser does, and drops the definitions. */
function resolveReferences(tree: Root): void {
  const definitions = new Map<string, Definition>();
  let repeated = 0;
  walk(tree, (node) => {
    if (node.type !== 'definition') return;
    const label = node.identifier.toUpperCase();
    if (!definitions.has(label)) definitions.set(label, node);
    return [];
  });
  walk(tree, (node) => {
    if (node.type !== 'linkReference' && node.type !== 'imageReference') return;
    const definition = definitions.get(node.identifier.toUpperCase());
    if (!definition) return;
    repeated += definition.url.length + (definition.title?.length ?? 0);
    if (repeated > LIMITS.repeatedCharacters) throw tooMuchRepeated(lineOf(definition));
    const type = node.type === 'linkReference' ? 'link' : 'image';
    Object.assign(node, { type, url: definition.url, title: definition.title, line: lineOf(definition) });
  });
}

/** remark-html has no option for the words of footnotes. */
function withLabels(html: string, { footnotes, back }: Labels = {}): string {
  if (!html.includes('data-footnotes')) return html;
  const edits: Edit[] = [];
  readHtml(html, {
    open(tag) {
      if (footnotes && attributeOf(tag, 'id') === 'footnote-label' && html.startsWith('Footnotes', tag.end))
        edits.push({ start: tag.end, end: tag.end + 'Footnotes'.length, text: escapeText(footnotes) });
      const label = tag.attributes.find(({ name }) => name === 'aria-label');
      if (back && label && attributeOf(tag, 'data-footnote-backref') !== undefined)
        edits.push({ ...label, text: escapeAttribute(label.value.replace('Back to reference', () => back)) });
    },
  });
  return applyEdits(html, edits);
}

/** For each URL, the lines of its uses in order. */
function linesOfUrls(tree: Root): Map<string, number[]> {
  const scanner = new HtmlScanner();
  const lines = new Map<string, number[]>();
  function add(url: string, line: number | undefined): void {
    if (line === undefined) return;
    if (!lines.has(url)) lines.set(url, []);
    lines.get(url)?.push(line);
  }
  walk(tree, (node: Nodes) => {
    if (node.type === 'link' || node.type === 'image') add(encodeUrl(node.url), lineOf(node));
    if (node.type !== 'html' || node.text !== undefined) return;
    scanner.addHtml(node.value, 0, lineOf(node));
    for (const { url, line } of scanner.links.splice(0)) add(url, line);
  });
  return lines;
}

/** remark-html keeps no positions, so the links of its output are matched to the tree's by their URLs. */
function withLines(scan: HtmlScan, lines: Map<string, number[]>): HtmlScan {
  let next = 0;
  for (const link of scan.links) {
    link.line = lines.get(link.url)?.shift();
    while ((scan.images[next]?.end ?? Infinity) <= link.start) next++;
    const image = scan.images[next];
    if (image && image.start < link.start) image.line ??= link.line;
  }
  return scan;
}
