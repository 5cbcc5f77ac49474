import type { Config } from '../../config/config.js';
import { replaceAssets } from '../../html/placeholders.js';
import type { FormatDate } from '../../content/format-date.js';
import { DATE_KEYS, textOf } from '../../content/post.js';
import { isFlag } from '../../content/read-post.js';
import { isoInstant, type PostDate } from '../../content/time-zone.js';
import { DateValue, Html, Lazy, Variables, type PageContext } from '../../template/values.js';
import { addressKey, encodePath, siteRoot, urlOf } from '../address.js';
import { inZone } from '../git-dates.js';
import type { Summary } from '../render/body.js';
import type { RenderedPost } from '../site.js';
import { mainHeadings, tableOfContents } from './table-of-contents.js';

/** The variables of all the posts of a site, each made when a template first asks for it. */
export class PostVariablesIndex {
  readonly #variables = new Map<RenderedPost, PostVariables>();
  #positions?: Map<RenderedPost, number>;

  constructor(
    readonly config: Config,
    readonly formatDate: FormatDate,
    private readonly newestFirst: RenderedPost[],
    /** The page that lists a tag's posts, when there is one. */
    readonly tagPath: (tag: string) => string | undefined = () => undefined,
  ) {}

  of(rendered: RenderedPost): PostVariables {
    const variables = this.#variables.get(rendered) ?? new PostVariables(rendered, this);
    this.#variables.set(rendered, variables);
    return variables;
  }

  /** The post that is so many places older. */
  neighbour(rendered: RenderedPost, steps: number): PostVariables | undefined {
    this.#positions ??= new Map(this.newestFirst.map((each, position) => [each, position]));
    const found = this.newestFirst[(this.#positions.get(rendered) ?? NaN) + steps];
    return found && this.of(found);
  }
}

const LONG = { headings: 3, words: 500 };

type Compute = (own: PostVariables, page: PageContext) => unknown;

/** What Talc works out for a post. A key of the same name in its metadata wins. */
const COMPUTED: Record<string, Compute> = {
  url: ({ rendered }) => urlOf(rendered.path),
  href: ({ rendered }, page) => page.linkTo(rendered.path),
  slug: ({ rendered }) => rendered.slug,
  excerpt: ({ rendered }) => rendered.body.summary.excerpt,
  word_count: (own) => own.summary.words,
  reading_time: (own) => own.summary.minutes,
  toc: ({ rendered }) => new Html(tableOfContents(mainHeadings(rendered.body.summary.headings))),
  is_long: ({ rendered, summary }) =>
    isFlag(rendered.post, 'toc', true) ||
    (summary.words >= LONG.words && mainHeadings(rendered.body.summary.headings).length >= LONG.headings),
  previous: ({ rendered, index }) => index.neighbour(rendered, 1),
  next: ({ rendered, index }) => index.neighbour(rendered, -1),
  preview_state: ({ rendered }) => (rendered.state === 'published' ? undefined : rendered.state),
  tag_links: ({ rendered, index }, page) =>
    rendered.post.tags.map((name) => {
      const path = index.tagPath(name);
      return { name, href: path && page.linkTo(path) };
    }),
  revisions: (own) =>
    own.rendered.revisions?.map(({ date, subject, commit }) => ({
      date: own.dateValue(inZone(date, own.index.config)),
      subject,
      commit,
    })),
  cover_picture: coverPicture,
  json_ld: structuredData,
  // The names that Publisher, Article Compiler and Templar use.
  date: (own) => own.dateValue(own.rendered.dates.publish_date),
  time: (own) => `${own.summary.minutes} minutes`,
  blocks: ({ rendered }) =>
    Object.fromEntries(
      [...rendered.blockContents, ['all', rendered.content] as const].map(([name, content]) => [
        name,
        new Lazy(content),
      ]),
    ),
};

const PROVIDED = ['content', 'article', 'filename', 'title', 'tags', 'imageCover', ...DATE_KEYS];

export class PostVariables extends Variables {
  #published?: DateValue;

  constructor(
    readonly rendered: RenderedPost,
    readonly index: PostVariablesIndex,
  ) {
    super();
  }

  get summary(): Summary {
    return this.rendered.body.summary;
  }

  get(name: string, page: PageContext): unknown {
    const { post, path, cover, content, dates } = this.rendered;
    switch (name) {
      case 'content':
        return content(page);
      case 'filename':
        return path;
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
        if (cover && !cover.isExternal) return besidePage(cover.path, path, page);
    }
    return (
      this.written(name, page) ?? (Object.hasOwn(COMPUTED, name) ? COMPUTED[name]?.(this, page) : undefined)
    );
  }

  names(): string[] {
    return variableNames(this.rendered);
  }

  writtenNames(): string[] {
    return writtenNames(this.rendered);
  }

  dateValue(date: PostDate | undefined): DateValue | undefined {
    return date && new DateValue(date, this.index.config.dateFormat, this.index.formatDate);
  }

  private written(name: string, page: PageContext): unknown {
    const { post, variables } = this.rendered;
    const { config } = this.index;
    const own =
      name === 'title' && typeof post.metadata.title !== 'string' ? post.title : post.metadata[name];
    // With rules, `variables` began as a copy of the metadata, and holds what the rules made of it.
    const added = variables && Object.hasOwn(variables, name) ? variables[name] : undefined;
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

export function variableNames(rendered: RenderedPost): string[] {
  return [...new Set([...writtenNames(rendered), ...PROVIDED, ...Object.keys(COMPUTED)])];
}

function writtenNames({ post, variables }: RenderedPost): string[] {
  return Object.keys({ ...post.metadata, ...variables });
}

/** Publisher's templates expect `assets/cover.png` on the post's own page. */
function besidePage(path: string, pagePath: string, page: PageContext): string {
  const folder = pagePath.slice(0, pagePath.lastIndexOf('/') + 1);
  return page.path === pagePath && path.startsWith(folder)
    ? encodePath(path.slice(folder.length))
    : page.linkTo(path);
}

function coverPicture(
  { rendered: { cover, post }, index }: PostVariables,
  page: PageContext,
): Record<string, unknown> | undefined {
  if (!cover) return undefined;
  const root = siteRoot(index.config);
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

function structuredData(own: PostVariables, page: PageContext): unknown {
  const { post, dates, isStandalone, body } = own.rendered;
  const { config } = own.index;
  const root = siteRoot(config);
  const author = textOf(post, 'author') ?? config.site.author;
  return {
    '@context': 'https://schema.org',
    '@type': isStandalone ? 'WebPage' : 'BlogPosting',
    headline: post.title,
    description: textOf(post, 'description') ?? (body.summary.excerpt || undefined),
    url: root && root + urlOf(own.rendered.path),
    image: coverPicture(own, page)?.url,
    datePublished: dates.publish_date && isoInstant(dates.publish_date),
    dateModified: dates.update_date && isoInstant(dates.update_date),
    author: author && { '@type': 'Person', name: author },
    keywords: post.tags.join(', ') || undefined,
  };
}
