import { slug } from 'github-slugger';
import { parseFragment, serialize } from 'parse5';
import { remark } from 'remark';
import remarkGfm from 'remark-gfm';
import remarkHtml from 'remark-html';
import { applyDefaults } from '../../src/config/apply-defaults.js';
import { dateFormatter } from '../../src/content/format-date.js';
import { loadSyntax } from '../../src/dialects/syntax.js';
import { noFiles, withOverlay } from '../../src/fs/project-files.js';
import { applyDirectives, insertContents } from '../../src/markdown/directives.js';
import { SourceText } from '../../src/shortcodes/source-text.js';
import { readDataFolder } from '../../src/template/data-folder.js';

export function filesInMemory(files) {
  return withOverlay(
    noFiles,
    new Map(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])),
  );
}

/** A post of the site, as a tag sees it. Its name is its path less the first folder. */
export function routed(
  path,
  url,
  { body = '', date = '2024-03-09', isPage = false, isDraft = false, ...metadata } = {},
) {
  const post = {
    path,
    name: path.slice(path.indexOf('/') + 1),
    title: metadata.title ?? 'A title',
    tags: metadata.tags ?? [],
    dates: { publish_date: { instant: Date.parse(date), offset: 0 } },
    prose: { text: body, body },
    metadata,
  };
  return { post, url, isPage, isDraft };
}

/** Expands a text as the body of a post in a site that is all in memory, and renders the result. */
export async function expand(text, options = {}) {
  const { files: texts = {}, posts = [], toolConfig = {}, path = 'published/a.md', metadata } = options;
  const config = applyDefaults({ shortcodes: true, ...options.config }, '/');
  const files = filesInMemory(texts);
  const warnings = [];
  const errors = [];
  const own = routed(path, '/a/', { ...metadata, body: text });
  const site = {
    config,
    files,
    toolConfig,
    posts: [own, ...posts],
    data: await readDataFolder(files, config.data, (problem) => warnings.push(problem)),
    formatDate: await dateFormatter(),
    renderMarkdown,
  };
  const context = {
    ...own,
    site,
    isMarkdown: path.endsWith('.md'),
    warn: (problem) => warnings.push(problem),
    error: (problem) => errors.push(problem),
  };
  const syntax = await loadSyntax(config.dialect, site);
  const source = SourceText.from(text);
  const result = syntax.markers.some((marker) => text.includes(marker))
    ? await syntax.expand(source, context)
    : source;
  return {
    warnings,
    errors,
    markdown: result.text,
    html: normalise(context.isMarkdown ? await renderMarkdown(result.text) : result.text),
    /** The source line of the first line of the result that has this text. */
    lineOf: (part) => result.lineAt(result.text.indexOf(part)),
  };
}

async function renderMarkdown(text) {
  const transform = (tree) => {
    applyDirectives(tree);
    for (const node of tree.children.filter(({ type }) => type === 'heading')) {
      node.data = { hProperties: { id: slug(node.children[0].value), ...node.data?.hProperties } };
    }
    insertContents(tree);
  };
  const processor = remark()
    .use(remarkGfm)
    .use(() => transform)
    .use(remarkHtml, { sanitize: false });
  return String(await processor.process(text));
}

/** As a browser would write it again, with no empty comments, and no line breaks between tags. */
function normalise(html) {
  return serialize(parseFragment(html))
    .replaceAll('<!---->', '')
    .replace(/>\s*\n\s*</g, '><')
    .trim();
}
