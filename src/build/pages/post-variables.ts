import type { Config } from '../../config/config.js';
import { replaceAssets } from '../../html/placeholders.js';
import type { FormatDate } from '../../content/format-date.js';
import { DATE_KEYS } from '../../content/post.js';
import { isFlag } from '../../content/read-post.js';
import { groupSlug } from '../../content/slugs.js';
import { isoInstant, type PostDate } from '../../content/time-zone.js';
import { DateValue, Html, Lazy, Variables, type PageContext } from '../../template/values.js';
import { joinNames, pluralise, taxonomyName } from '../../theme/language.js';
import { authorsOf, descriptionOf, isUnlisted, translationKeyOf } from '../../theme/post-fields.js';
import { taxonomyKeys } from '../../theme/theme.js';
import { addressKey, encodePath, siteRoot, urlOf } from '../address.js';
import { inZone } from '../git-dates.js';
import type { Outline } from '../render/body.js';
import type { Reading } from '../render/reading.js';
import type { RenderedPost } from '../site.js';
import { Languages, type Language } from './languages.js';
import { groupNames } from './group-posts.js';
import { coverPicture, sharePicture } from './pictures.js';
import { mainHeadings, tableOfContents } from './table-of-contents.js';
import { describeVersions, groupTranslations } from './translations.js';

/** What the variables of a post need to know of the whole site. */
export interface SiteFacts {
  posts: RenderedPost[];
  languages: Languages;
  /** By taxonomy and slug, the first page that lists a term's posts. */
  termPaths?: Map<string, Map<string, string>>;
}

/** The variables of all the posts of a site, each made when a template first asks for it. */
export class PostVariablesIndex {
  readonly posts: RenderedPost[];
  readonly languages: Languages;
  readonly #termPaths: SiteFacts['termPaths'];
  readonly #variables = new Map<RenderedPost, PostVariables>();
  readonly #slugs = new Map<string, string>();
  #positions?: Map<RenderedPost, number>;
  #versions?: Map<string, RenderedPost[]>;

  constructor(
    readonly config: Config,
    formatDate: FormatDate,
    readonly newestFirst: RenderedPost[],
    site?: SiteFacts,
  ) {
    this.posts = site?.posts ?? newestFirst;
    this.languages = site?.languages ?? new Languages(config, formatDate);
    this.#termPaths = site?.termPaths;
  }

  of(rendered: RenderedPost): PostVariables {
    const variables = this.#variables.get(rendered) ?? this.makeVariables(rendered);
    this.#variables.set(rendered, variables);
    return variables;
  }

  protected makeVariables(rendered: RenderedPost): PostVariables {
    return new PostVariables(rendered, this);
  }

  /** The post that is so many places older. */
  neighbour(rendered: RenderedPost, steps: number): PostVariables | undefined {
    this.#positions ??= new Map(this.newestFirst.map((each, position) => [each, position]));
    const found = this.newestFirst[(this.#positions.get(rendered) ?? NaN) + steps];
    return found && this.of(found);
  }

  hasTerms(key: string): boolean {
    return this.#termPaths?.has(key) ?? false;
  }

  termPath(key: string, term: string): string | undefined {
    const slug = this.#slugs.get(term) ?? groupSlug(term);
    this.#slugs.set(term, slug);
    return this.#termPaths?.get(key)?.get(slug);
  }

  /** The listed posts that have this one's `translation_key`. */
  versionsOf({ post }: RenderedPost): RenderedPost[] {
    const key = translationKeyOf(post);
    if (key === undefined) return [];
    this.#versions ??= groupTranslations(this.posts);
    return this.#versions.get(key) ?? [];
  }
}

const LONG = { headings: 3, words: 500 };

type Compute = (own: PostVariables, page: PageContext) => unknown;

/** What Talc works out for a post. A key of the same name in its metadata wins. */
const COMPUTED: Record<string, Compute> = {
  url: ({ rendered }) => urlOf(rendered.path),
  href: ({ rendered }, page) => page.linkTo(rendered.path),
  slug: ({ rendered }) => rendered.slug,
  excerpt: ({ rendered }) => rendered.body.outline.excerpt,
  word_count: (own) => own.reading.words,
  reading_time: (own) => own.reading.minutes,
  reading_label: ({ reading, language: { words } }) =>
    pluralise(words.readingTime, reading.minutes, words.language),
  day_label: ({ rendered: { dates }, index: { languages } }, page) => {
    const { formatDate, words } = languages.of(page);
    return dates.publish_date ? formatDate(dates.publish_date, words.dayFormat) : '';
  },
  description: ({ rendered, index }) => (index.config.theme ? descriptionOf(rendered.post) : undefined),
  byline_text: ({ rendered, index, language }) => {
    const names = joinNames(authorsOf(rendered.post), language.words.language);
    return names === index.config.site.author ? '' : names;
  },
  is_unlisted: ({ rendered }) => isUnlisted(rendered.post),
  language_attributes: ({ index, language }, page) => index.languages.attributes(language, page),
  language_versions: ({ rendered, index }, page) => {
    const versions = index.versionsOf(rendered);
    return versions.length > 1 && versions.includes(rendered)
      ? describeVersions(index.config, versions, page)
      : [];
  },
  translation_links: ({ rendered, index }, page) => {
    const others = index.versionsOf(rendered).filter((version) => version !== rendered);
    return describeVersions(index.config, others, page);
  },
  toc: ({ outline }) => new Html(tableOfContents(mainHeadings(outline.headings))),
  is_long: ({ rendered, reading }) =>
    isFlag(rendered.post, 'toc', true) ||
    (reading.words >= LONG.words && mainHeadings(rendered.body.outline.headings).length >= LONG.headings),
  previous: ({ rendered, index }) => index.neighbour(rendered, 1),
  next: ({ rendered, index }) => index.neighbour(rendered, -1),
  preview_state: ({ rendered }) => (rendered.state === 'published' ? undefined : rendered.state),
  tag_links: ({ rendered, index }, page) =>
    rendered.post.tags.map((name) => {
      const path = index.termPath('tags', name);
      return { name, href: path && page.linkTo(path) };
    }),
  taxonomy_links: taxonomyLinks,
  revisions: (own) =>
    own.rendered.revisions?.map(({ date, subject, commit }) => ({
      date: own.dateValue(inZone(date, own.index.config)),
      subject,
      commit,
    })),
  cover_picture: ({ rendered, index }, page) => coverPicture(index.config, rendered, page),
  share_picture: ({ rendered, index }) => sharePicture(index.config, rendered),
  json_ld: (own) => own.structuredData,
  // The names that Publisher, Article Compiler and Templar use.
  date: (own) => own.dateValue(own.rendered.dates.publish_date),
  table_of_contents: ({ outline }) => new Html(tableOfContents(outline.headings, 'ul')),
  time: (own) => `${own.reading.minutes} minutes`,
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
  #structuredData?: unknown;

  constructor(
    readonly rendered: RenderedPost,
    readonly index: PostVariablesIndex,
  ) {
    super();
  }

  get outline(): Outline {
    return this.rendered.body.outline;
  }

  get reading(): Reading {
    return this.rendered.body.reading;
  }

  get structuredData(): unknown {
    return (this.#structuredData ??= structuredData(this));
  }

  get language(): Language {
    return this.index.languages.of(this.rendered);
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
    return date && new DateValue(date, this.index.config.dateFormat, this.language.formatDate);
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

/** For each taxonomy of the theme, the post's terms that have a page. */
function taxonomyLinks({ rendered, index, language }: PostVariables, page: PageContext): unknown {
  const taxonomies = taxonomyKeys(index.config).flatMap((key) => {
    const terms = groupNames(rendered, key).flatMap((name) => {
      const path = index.termPath(key, name);
      return path ? [{ name, href: page.linkTo(path) }] : [];
    });
    return terms.length > 0 ? [{ key, name: taxonomyName(key, language.words), terms }] : [];
  });
  // Tags alone explain themselves.
  return taxonomies.map((each) => ({ is_labelled: taxonomies.length > 1 || each.key !== 'tags', ...each }));
}

function structuredData({ rendered, index: { config } }: PostVariables): unknown {
  const { post, path, dates, isStandalone, body } = rendered;
  const root = siteRoot(config);
  const own = authorsOf(post);
  const names = own.length === 0 && config.site.author ? [config.site.author] : own;
  const authors = names.map((name) => ({ '@type': 'Person', name }));
  return {
    '@context': 'https://schema.org',
    '@type': isStandalone ? 'WebPage' : 'BlogPosting',
    headline: post.title,
    description: descriptionOf(post) ?? (body.outline.excerpt || undefined),
    url: root && root + urlOf(path),
    image: sharePicture(config, rendered)?.url,
    datePublished: dates.publish_date && isoInstant(dates.publish_date),
    dateModified: dates.update_date && isoInstant(dates.update_date),
    author: authors.length > 1 ? authors : authors[0],
    keywords: post.tags.join(', ') || undefined,
  };
}
