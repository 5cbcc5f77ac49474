import type { Config } from '../../config/config.js';
import { contextOf } from '../address.js';
import type { Output, RenderedPost } from '../site.js';
import { generatedPage } from './generated-page.js';

const POSTS_PER_PART = 200;

/**
 * Plain text in parts, newest first, which the browser searches as they arrive. Matching substrings needs no
 * word boundaries, so it serves every language; and scripts load from `file://`, where `fetch` cannot.
 */
export function searchPages(config: Config, all: RenderedPost[]): Output[] {
  const top = contextOf(config, 'index.html');
  const parts = Math.max(1, Math.ceil(all.length / POSTS_PER_PART));
  return Array.from({ length: parts }, (_, part) =>
    generatedPage(`search/index-${part + 1}.js`, () => {
      const posts = all
        .slice(part * POSTS_PER_PART, (part + 1) * POSTS_PER_PART)
        .map(({ post, path, body }) => {
          const fields = JSON.stringify({ url: top.linkTo(path), title: post.title, tags: post.tags });
          return `${fields.slice(0, -1)},"text":${JSON.stringify(body.searchData.toString())}}`;
        });
      return `talcSearch({"part":${part + 1},"parts":${parts},"posts":[${posts.join()}]});\n`;
    }),
  );
}
