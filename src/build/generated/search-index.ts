import { posix } from 'node:path';
import type { Config } from '../../config/config.js';
import { describeTerms } from '../../search/index-text.js';
import { rankedIndex, type SearchPost } from '../../search/ranked-index.js';
import { descriptionOf } from '../../theme/post-fields.js';
import { contextOf } from '../address.js';
import type { CacheKind } from '../cache.js';
import { isListed } from '../pages/is-listed.js';
import { Languages } from '../pages/languages.js';
import type { AssembledSite, Output, RenderedPost } from '../site.js';
import { generatedPage } from './generated-page.js';

const POSTS_PER_PART = 200;

/** One record, which says itself which posts it holds. */
const TERM_LIST: CacheKind<Buffer> = {
  name: 'term list',
  codec: { encode: (record) => record, decode: (record) => record },
};

/** The theme's ranked index; and the plain one for a site's own templates, or for a script that reads it. */
export async function searchPages(site: AssembledSite): Promise<Output[]> {
  const { config, posts, newestFirst, assets } = site;
  const standalone = posts.filter((post) => post.isStandalone && isListed(post));
  const plain = (): Output[] => plainIndex(config, [...standalone, ...newestFirst]);
  if (config.theme === undefined) return plain();
  const readers = findPlainIndexReaders(site, config.theme);
  if (readers.includes(assets.get('assets/search.js') ?? '')) return plain();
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

async function rankedOutputs(
  { config, posts, cache }: AssembledSite,
  oldestFirst: RenderedPost[],
): Promise<Output[]> {
  const languages = await Languages.load(config, posts);
  const top = contextOf(config, 'index.html');
  const searchPosts = oldestFirst.map((rendered): SearchPost => {
    const { post, path, body, dates, isStandalone } = rendered;
    const details: SearchPost['details'] = () => {
      const language = languages.of(rendered);
      const date = isStandalone ? undefined : dates.publish_date;
      return {
        url: top.linkTo(path),
        date: date && language.formatDate(date, config.dateFormat),
        ...(language !== languages.site && { language: language.tag, direction: language.direction }),
      };
    };
    const { title, tags } = post;
    return {
      id: path,
      title,
      tags,
      description: descriptionOf(post),
      terms: () => body.terms,
      header: body.summary.termsHeader ?? describeTerms(body.terms),
      text: () => body.text,
      details,
    };
  });
  const { language, labels, results } = languages.site.words;
  const words = { language, results, found: labels.found, more: labels.more_results };
  const store = {
    get: () => cache.get(TERM_LIST, ''),
    set: (record: Buffer) => cache.set(TERM_LIST, '', record),
  };
  // As assets, because a check need not make them: no mistake of an author's can fail one.
  return rankedIndex(searchPosts, { words, store }).map(({ path, fingerprint, bytes }) => ({
    path,
    kind: 'asset',
    source: 'Talc',
    key: fingerprint,
    read: () => Promise.resolve().then(bytes),
  }));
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
