import type { Revision } from '../../git/revisions.js';
import type { Config } from '../../config/config.js';
import { parseDate } from '../../content/parse-date.js';
import { textOf, type Post } from '../../content/post.js';
import { slugOf } from '../../content/slugs.js';
import type { Template } from '../../template/template.js';
import { wantedPath } from '../address.js';
import { StoredHtml } from '../content/stored-html.js';
import { datesFromRevisions } from '../git-dates.js';
import type { LoadedPosts } from '../load-posts.js';
import { noContent, type Article, type Body, type Page, type State } from '../site.js';
import type { PageMaker } from './page-maker.js';

const NO_BODY: Body = { html: StoredHtml.of(Buffer.alloc(0), '') };

/** `type: page` counts only on a site that has a template for such pages. */
export function isStandalone(config: Config, post: Post): boolean {
  return (
    textOf(post, 'type') === 'page' &&
    (config.theme !== undefined || config.pages.templates.some(({ type }) => type === 'page'))
  );
}

/** An article for each post, and a page for each of its templates. Bodies and links come later. */
export async function makeArticles(
  maker: PageMaker,
  posts: LoadedPosts['posts'],
  revisionsOf?: (name: string) => Revision[],
): Promise<{ articles: Article[]; pages: Page[] }> {
  const { config, diagnostics } = maker;
  const templatesOf = async (type: 'post' | 'page'): Promise<Template[]> => {
    const entries = maker.entries(type);
    return Promise.all((entries.length > 0 ? entries : [undefined]).map((entry) => maker.template(entry)));
  };
  const [forPosts, forPages] = [await templatesOf('post'), await templatesOf('page')];
  const made = { articles: [] as Article[], pages: [] as Page[] };

  for (const { post, state } of posts) {
    diagnostics.attempt(() => {
      const standalone = isStandalone(config, post);
      const history = revisionsOf?.(post.name);
      const dates = withPreviewDate(
        config,
        post,
        state,
        history ? datesFromRevisions(config, history, post.dates) : post.dates,
      );
      if (!dates.publish_date && state === 'published' && !standalone) {
        diagnostics.warn({
          file: post.metadataPath,
          line: 1,
          message: 'the post has no publish_date',
          remedy: 'Add one, or set git.dates in the config.',
        });
      }
      // A draft that has no date yet still needs somewhere to be previewed.
      const wanted = wantedPath(
        config,
        post,
        dates.publish_date ?? (state === 'draft' ? { instant: 0, offset: 0 } : undefined),
        standalone,
      );
      const pages = (standalone ? forPages : forPosts).map((template) =>
        maker.page(wanted, 'post', post.path, template, () => variables),
      );
      const article: Article = {
        post,
        state,
        dates,
        slug: slugOf(post, config.slugs),
        page: pages[0] as Page,
        isStandalone: standalone,
        revisions: history,
        body: NO_BODY,
        content: noContent,
        blocks: undefined,
        cover: undefined,
        previous: undefined,
        next: undefined,
      };
      const variables = maker.variablesOf(article);
      for (const page of pages) {
        page.article = article;
        made.pages.push(page);
      }
      made.articles.push(article);
    });
  }
  return made;
}

function withPreviewDate(config: Config, post: Post, state: State, dates: Post['dates']): Post['dates'] {
  if (state !== 'draft') return dates;
  const due = textOf(post, 'publish_at');
  const origin = { key: 'publish_at', file: post.metadataPath, line: post.lines.publish_at };
  return {
    ...dates,
    publish_date: due ? parseDate(due, config.timeZone, origin) : (dates.publish_date ?? dates.create_date),
  };
}
