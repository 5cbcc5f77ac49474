import { posix } from 'node:path';
import type { Config } from '../../config/config.js';
import { contextOf } from '../address.js';
import { isListed } from '../pages/is-listed.js';
import type { AssembledSite, Output, RenderedPost } from '../site.js';
import { generatedPage } from './generated-page.js';

const POSTS_PER_PART = 200;

/** The theme's ranked index; and the plain one for a site's own templates, or for a script that reads it. */
export async function searchPages(site: AssembledSite): Promise<Output[]> {
  const { config, posts, newestFirst, assets } = site;
  const standalone = posts.filter((post) => post.isStandalone && isListed(post));
  const plain = (): Output[] => plainIndex(config, [...standalone, ...newestFirst]);
  if (config.theme === undefined) return plain();
  const readers = findPlainIndexReaders(site, config.theme);
  if (readers.includes(assets.get('assets/search.js') ?? '')) return plain();
  const { rankedOutputs } = await import('./ranked-outputs.js');
  const ranked = await rankedOutputs(site, [...standalone, ...newestFirst.toReversed()]);
  return readers.length > 0 ? [...ranked, ...plain()] : ranked;
}

/** The theme's files and the site's scripts that take the plain index, as the search.js of Talc 0.1 does. */
function findPlainIndexReaders({ config, files, assets }: AssembledSite, theme: string): string[] {
  const ofTheme = files.list(theme, (path) => path === config.built);
  const scripts = [...assets.values()].filter((path) => posix.extname(path) === '.js');
  return [...ofTheme.filter((path) => /\.(html|js)$/.test(path)), ...scripts].filter((path) =>
    files.read(path)?.includes('talcSearch'),
  );
}

/** Every post's text, in parts. They are scripts because those load from `file://`, where `fetch` cannot. */
function plainIndex(config: Config, all: RenderedPost[]): Output[] {
  const top = contextOf(config, 'index.html');
  const parts = Math.max(1, Math.ceil(all.length / POSTS_PER_PART));
  return Array.from({ length: parts }, (_, before) =>
    generatedPage(`search/index-${before + 1}.js`, () => {
      const posts = all
        .slice(before * POSTS_PER_PART, (before + 1) * POSTS_PER_PART)
        .map(({ post, path, body }) => ({
          url: top.linkTo(path),
          title: post.title,
          tags: post.tags,
          text: body.text,
        }));
      return `talcSearch(${JSON.stringify({ part: before + 1, parts, posts })});\n`;
    }),
  );
}
