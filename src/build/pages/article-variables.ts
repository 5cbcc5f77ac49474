import { replaceAssets } from '../../html/placeholders.js';
import type { FormatDate } from '../../content/format-date.js';
import { DATE_KEYS, textOf } from '../../content/post.js';
import { isFlag } from '../../content/read-post.js';
import { isoInstant, type PostDate } from '../../content/time-zone.js';
import { DateValue, Html, Lazy, Variables, type PageContext } from '../../template/values.js';
import { addressKey, encodePath, siteRoot, urlOf } from '../address.js';
import type { Reading } from '../../markdown/reading.js';
import { findHeadings, tableOfContents } from '../content/table-of-contents.js';
import { inZone } from '../git-dates.js';
import type { Article, Project } from '../site.js';

/** What the variables of all articles share. */
export interface VariableSource extends Project {
  formatDate: FormatDate;
  variablesOf(article: Article): ArticleVariables;
  /** The page that lists a tag's posts, when there is one. */
  tagPage(tag: string): { path: string } | undefined;
}

const LONG = { headings: 3, words: 500 };

type Compute = (own: ArticleVariables, page: PageContext) => unknown;

/** What Talc works out for a post. A key of the same name in its metadata wins. */
const COMPUTED: Record<string, Compute> = {
  url: ({ article }) => urlOf(article.page.path),
  href: ({ article }, page) => page.linkTo(article.page.path),
  slug: ({ article }) => article.slug,
  excerpt: ({ article }) => article.body.html.summary.excerpt,
  word_count: (own) => own.reading.words,
  reading_time: (own) => own.reading.minutes,
  toc: ({ article }) => new Html(tableOfContents(findHeadings(String(article.body.html)))),
  is_long: ({ article, reading }) =>
    isFlag(article.post, 'toc', true) ||
    (reading.words >= LONG.words && findHeadings(String(article.body.html)).length >= LONG.headings),
  previous: ({ article, source }) => article.previous && source.variablesOf(article.previous),
  next: ({ article, source }) => article.next && source.variablesOf(article.next),
  preview_state: ({ article }) => (article.state === 'published' ? undefined : article.state),
  tag_links: ({ article, source }, page) =>
    article.post.tags.map((name) => {
      const target = source.tagPage(name);
      return { name, href: target && page.linkTo(target.path) };
    }),
  revisions: (own) =>
    own.article.revisions?.map(({ date, subject, commit }) => ({
      date: own.dateValue(inZone(date, own.source.config)),
      subject,
      commit,
    })),
  cover_picture: coverPicture,
  json_ld: structuredData,
  // The names that Publisher, Article Compiler and Templar use.
  date: (own) => own.dateValue(own.article.dates.publish_date),
  time: (own) => `${own.reading.minutes} minutes`,
  blocks: ({ article }) =>
    Object.fromEntries(
      [...(article.blocks ?? []), ['all', article.content] as const].map(([name, content]) => [
        name,
        new Lazy(content),
      ]),
    ),
};

const PROVIDED = ['content', 'article', 'filename', 'title', 'tags', 'imageCover', ...DATE_KEYS];

export class ArticleVariables extends Variables {
  #published?: DateValue;

  constructor(
    readonly article: Article,
    readonly source: VariableSource,
  ) {
    super();
  }

  get reading(): Reading {
    return this.article.body.html.summary;
  }

  get(name: string, page: PageContext): unknown {
    const { post, page: own, cover, content, dates } = this.article;
    switch (name) {
      case 'content':
        return content(page);
      case 'filename':
        return own.path;
      case 'tags':
        return 'tags' in post.metadata ? post.tags : undefined;
      case 'create_date':
      case 'update_date':
        return this.dateValue(dates[name]);
      case 'publish_date':
        return (this.#published ??= this.dateValue(dates[name]));
      case 'article':
        return this.written(name, page) ?? content(page);
      case 'imageCover':
        if (cover && !cover.isExternal) return besidePage(cover.path, own.path, page);
    }
    return (
      this.written(name, page) ?? (Object.hasOwn(COMPUTED, name) ? COMPUTED[name]?.(this, page) : undefined)
    );
  }

  names(): string[] {
    return [...new Set([...this.writtenNames(), ...PROVIDED, ...Object.keys(COMPUTED)])];
  }

  writtenNames(): string[] {
    return Object.keys({ ...this.article.post.metadata, ...this.article.body.variables });
  }

  dateValue(date: PostDate | undefined): DateValue | undefined {
    return date && new DateValue(date, this.source.config.dateFormat, this.source.formatDate);
  }

  private written(name: string, page: PageContext): unknown {
    const { post, body } = this.article;
    const { config } = this.source;
    const own =
      name === 'title' && typeof post.metadata.title !== 'string' ? post.title : post.metadata[name];
    // With rules, `variables` began as a copy of the metadata, and holds what the rules made of it.
    const added = body.variables && Object.hasOwn(body.variables, name) ? body.variables[name] : undefined;
    const value = config.rules.length > 0 ? (added ?? own) : (own ?? added);
    if (typeof value !== 'string') return value;
    // These ask for something, an address or a table of contents, and are not the thing itself.
    if (
      (name === 'url' && addressKey(post) === name) ||
      (name === 'toc' && config.theme && isFlag(post, name, true))
    )
      return undefined;
    if (!value.includes('%talc:asset:')) return value;
    return replaceAssets(value, (path, offset) => (offset === 0 ? page.root : '') + encodePath(path));
  }
}

/** Publisher's templates expect `assets/cover.png` on the post's own page. */
function besidePage(path: string, pagePath: string, page: PageContext): string {
  const folder = pagePath.slice(0, pagePath.lastIndexOf('/') + 1);
  return page.path === pagePath && path.startsWith(folder)
    ? encodePath(path.slice(folder.length))
    : page.linkTo(path);
}

function coverPicture(
  { article: { cover, post }, source }: ArticleVariables,
  page: PageContext,
): Record<string, unknown> | undefined {
  if (!cover) return undefined;
  const root = siteRoot(source.config);
  return {
    ...cover.size(),
    src: cover.isExternal ? cover.path : page.linkTo(cover.path),
    url: cover.isExternal ? cover.path : root && root + encodePath(cover.path),
    alt: textOf(post, 'imageAlt') ?? textOf(post, 'cover_alt'),
    credit: textOf(post, 'photographerName') ?? textOf(post, 'cover_credit'),
    credit_url: /^<?(https?:\/\/[^\s<>]+)>?$/i.exec(
      textOf(post, 'photographerUrl') ?? textOf(post, 'cover_credit_url') ?? '',
    )?.[1],
  };
}

function structuredData(own: ArticleVariables, page: PageContext): unknown {
  const { post, dates, isStandalone, body } = own.article;
  const { config } = own.source;
  const root = siteRoot(config);
  const author = textOf(post, 'author') ?? config.site.author;
  return {
    '@context': 'https://schema.org',
    '@type': isStandalone ? 'WebPage' : 'BlogPosting',
    headline: post.title,
    description: textOf(post, 'description') ?? (body.html.summary.excerpt || undefined),
    url: root && root + urlOf(own.article.page.path),
    image: coverPicture(own, page)?.url,
    datePublished: dates.publish_date && isoInstant(dates.publish_date),
    dateModified: dates.update_date && isoInstant(dates.update_date),
    author: author && { '@type': 'Person', name: author },
    keywords: post.tags.join(', ') || undefined,
  };
}
