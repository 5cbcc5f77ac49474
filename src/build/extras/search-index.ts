import type { Config } from '../../config/config.js';
import { Html } from '../../template/values.js';
import { contextOf } from '../address.js';
import type { StoredHtml } from '../content/stored-html.js';

import type { Article, Page } from '../site.js';
import { generatedPage } from './generated-page.js';

const POSTS_PER_PART = 200;

function textOf(html: StoredHtml): Html {
  return new Html({
    id: `text of ${html.id}`,
    get bytes() {
      return html.summary.textJson;
    },
  });
}

/**
 * Plain text in parts, newest first, which the browser searches as they arrive. Matching substrings needs no
 * word boundaries, so it serves every language; and scripts load from `file://`, where `fetch` cannot.
 */
export function searchPages(config: Config, articles: Article[]): Page[] {
  const top = contextOf(config, 'index.html');
  const parts = Math.max(1, Math.ceil(articles.length / POSTS_PER_PART));
  return Array.from({ length: parts }, (_, part) =>
    generatedPage(`search/index-${part + 1}.js`, (defer) => {
      const posts = articles
        .slice(part * POSTS_PER_PART, (part + 1) * POSTS_PER_PART)
        .map(({ post, page, body }) => {
          const fields = JSON.stringify({ url: top.linkTo(page.path), title: post.title, tags: post.tags });
          return `${fields.slice(0, -1)},"text":${textOf(body.html).printedOn({ ...top, defer })}}`;
        });
      return `talcSearch({"part":${part + 1},"parts":${parts},"posts":[${posts.join()}]});\n`;
    }),
  );
}
