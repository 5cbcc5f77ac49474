import type { TemplateEntry, TransformedPage } from '../../config/config.js';
import { compareText } from '../../fs/paths.js';
import { asList } from '../../content/read-post.js';
import { groupSlug } from '../../content/slugs.js';
import { wallText } from '../../content/time-zone.js';
import { link } from '../../template/values.js';
import { outputPath } from '../address.js';
import type { Article, Page } from '../site.js';
import type { PageMaker } from './page-maker.js';
import { runTransformer } from './run-transformer.js';
import { sortArticles } from './sort-articles.js';

export interface Group {
  name: string;
  articles: Article[];
  /** Its first page, when a listing groups this way. */
  page?: Page;
}

function groupNames({ post, dates }: Article, key: string): string[] {
  if (key === 'tags') return post.tags;
  const value = post.metadata[key];
  if (key === 'year' && value === undefined)
    return dates.publish_date ? [wallText(dates.publish_date).slice(0, 4)] : [];
  return asList(value);
}

/** By slug, in order of name. Each group keeps the order of the articles. */
export function groupArticles(articles: Article[], key: string): Map<string, Group> {
  const groups = new Map<string, Group>();
  const slugs = new Map<string, string>();
  for (const article of articles) {
    for (const name of groupNames(article, key)) {
      const slug = slugs.get(name) ?? groupSlug(name);
      slugs.set(name, slug);
      const group = groups.get(slug) ?? { name, articles: [] };
      groups.set(slug, group);
      if (group.articles.at(-1) !== article) group.articles.push(article);
    }
  }
  return new Map([...groups].sort(([, a], [, b]) => compareText(a.name, b.name)));
}

/** The pages of one listing entry, and its groups if it has any. */
export async function makeListing(
  maker: PageMaker,
  entry: TemplateEntry,
  newestFirst: Article[],
): Promise<{ pages: Page[]; groups?: Map<string, Group> }> {
  const sorted = entry.sortBy ? sortArticles(newestFirst, entry.sortBy) : newestFirst;
  if (!entry.groupBy)
    return { pages: await listingPages(maker, entry, sorted, entry.filename ?? 'index.html', {}) };

  const groups = groupArticles(sorted, entry.groupBy);
  const pattern = entry.filename ?? `${groupSlug(entry.groupBy)}/:group/index.html`;
  const pages: Page[] = [];
  for (const [slug, group] of groups) {
    const filename = pattern.replace(
      /:(group|tag|slug)\b/.test(pattern) ? /:(?:group|tag|slug)\b/g : /(?=\/index\.html$)|(?=\.[^./]*$)|$/,
      (found) => (found ? slug : `/${slug}`),
    );
    const variables = {
      group: group.name,
      count: group.articles.length,
      ...(entry.groupBy === 'tags' && { tag: group.name }),
    };
    const own = await listingPages(maker, entry, group.articles, filename, variables);
    group.page = own[0];
    pages.push(...own);
  }
  return { pages, groups };
}

async function listingPages(
  maker: PageMaker,
  entry: TemplateEntry,
  articles: Article[],
  filename: string,
  variables: object,
): Promise<Page[]> {
  const place = { file: maker.config.file };
  const posts = articles.map((article) => maker.variablesOf(article));
  const outputs: TransformedPage[] = entry.transformer
    ? await runTransformer(entry, posts, place)
    : [{ files: posts }];
  const pages: Page[][] = [];
  for (const output of outputs) {
    const template = await maker.template({ ...entry, template: output.template ?? entry.template });
    const first = outputPath(output.filename || filename, place);
    const files = output.files ?? [];
    const size = entry.paginate ?? Math.max(1, files.length);
    const run: Page[] = Array.from({ length: Math.max(1, Math.ceil(files.length / size)) }, (_, index) =>
      maker.page(
        pagePath(first, index + 1),
        maker.config.theme ? 'generated' : 'listing',
        output.template ?? entry.template,
        template,
        () => {
          const [previous, next] = [run[index - 1], run[index + 1]].map((page) => page && link(page));
          const pagination = entry.paginate && { page: index + 1, pages: run.length, previous, next };
          return {
            ...variables,
            pagination,
            ...output.metadata,
            files: files.slice(index * size, (index + 1) * size),
          };
        },
      ),
    );
    pages.push(run);
  }
  return pages.flat();
}

function pagePath(first: string, number: number): string {
  if (number === 1) return first;
  return `${first.replace(/(^|\/)index\.html$|\.[^./]*$|$/, '')}/page/${number}/index.html`.replace(
    /^\//,
    '',
  );
}
