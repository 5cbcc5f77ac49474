import { posix } from 'node:path';
import { asList } from '../../../content/read-post.js';
import { atInstant, stamp, type PostDate } from '../../../content/time-zone.js';
import { compareText } from '../../../fs/paths.js';
import { basePath, originOf, type RoutedPost, type SiteContext } from '../../../shortcodes/context.js';
import { publishedPath } from '../../../shortcodes/find-post.js';
import { defineLazily } from '../../../template/data-folder.js';

type Values = Record<string, unknown>;

/** The HTML of some of a post's text. */
type RenderText = (routed: RoutedPost, text: string) => Promise<string>;

/** The folder of the project that Jekyll's paths count from. */
export function sourceFolder({ toolConfig, config }: SiteContext): string {
  const source = config.dialectSettings.source ?? toolConfig.source;
  return typeof source === 'string' ? posix.join('.', source).replace(/\/$/, '') : '.';
}

/** `2024-03-09 10:00:00 +0100`, as Ruby prints a time. */
export function rubyTime(date: PostDate): string {
  return stamp(date, undefined).replace(/([+-]\d\d):(\d\d)$/, ' $1$2');
}

/** `site` and `page`, as Jekyll gives them to Liquid. */
export class LiquidVariables {
  readonly #pages = new Map<RoutedPost['post'], Values>();
  #site?: Values;
  #newestFirst?: RoutedPost[];

  constructor(
    private readonly site: SiteContext,
    private readonly renderText: RenderText,
  ) {}

  of(routed: RoutedPost): Values {
    this.#site ??= this.#describeSite();
    return { site: this.#site, page: this.#describePage(routed), jekyll: { environment: 'production' } };
  }

  get #posts(): RoutedPost[] {
    const instantOf = ({ post }: RoutedPost): number => post.dates.publish_date?.instant ?? 0;
    this.#newestFirst ??= this.site.posts
      .filter((routed) => !routed.isPage && this.#collectionOf(routed) === undefined)
      .sort((a, b) => instantOf(b) - instantOf(a) || compareText(b.post.path, a.post.path));
    return this.#newestFirst;
  }

  #pathOf(routed: RoutedPost): string {
    return posix.relative(`/${sourceFolder(this.site)}`, `/${publishedPath(this.site, routed)}`);
  }

  /** Undefined for a post or a page. */
  #collectionOf(routed: RoutedPost): string | undefined {
    return /(?:^|\/)_(?!posts\/|drafts\/)([^/]+)\//.exec(this.#pathOf(routed))?.[1];
  }

  #describeSite(): Values {
    const { config, toolConfig, data, posts } = this.site;
    const describe = (some: RoutedPost[]): Values[] => some.map((routed) => this.#describePage(routed));
    const url = originOf(this.site);
    const baseurl = basePath(this.site);
    const site: Values = {
      ...config.site,
      github: { url: url + baseurl },
      ...toolConfig,
      // These two are in both configs, and Talc's is the one that the author edits now.
      ...(config.site.title && { title: config.site.title }),
      ...(config.site.description && { description: config.site.description }),
      ...config.variables,
      url,
      baseurl,
      data: data ?? {},
      time: rubyTime(atInstant(Date.now(), config.timeZone ?? 'UTC')),
    };
    const labels = [...new Set(posts.flatMap((routed) => this.#collectionOf(routed) ?? []))].sort();
    const pages = (): Values[] => describe(posts.filter((each) => each.isPage && !this.#collectionOf(each)));
    const lists: Record<string, () => unknown> = {
      posts: () => describe(this.#posts),
      pages,
      html_pages: pages,
      documents: () => describe(posts.filter((each) => !each.isPage || this.#collectionOf(each))),
      tags: () => groupBy(describe(this.#posts), 'tags'),
      categories: () => groupBy(describe(this.#posts), 'categories'),
      collections: () => [...labels, 'posts'].sort().map((label) => ({ label, docs: site[label] })),
    };
    for (const label of labels)
      lists[label] ??= () => describe(posts.filter((each) => this.#collectionOf(each) === label));
    for (const [name, read] of Object.entries(lists)) defineLazily(site, name, read);
    return site;
  }

  #describePage(routed: RoutedPost): Values {
    const { post, url } = routed;
    const known = this.#pages.get(post);
    if (known) return known;
    const path = this.#pathOf(routed);
    const date = post.dates.publish_date;
    const page: Values = {
      slug: posix.parse(path).name.replace(/^\d+-\d+-\d+-/, ''),
      ...(withTypes({ ...post.metadata }) as Values),
      title: post.title,
      url,
      id: url.replace(/\/$|\.html$/, ''),
      path,
      relative_path: path,
      name: posix.basename(path),
      collection: this.#collectionOf(routed) ?? (routed.isPage ? undefined : 'posts'),
      date: date && rubyTime(date),
      tags: post.tags,
      categories: asList(post.metadata.categories),
    };
    const neighbour = (step: number): Values | undefined => {
      const index = this.#posts.findIndex((each) => each.post === post);
      const other = index === -1 ? undefined : this.#posts[index + step];
      return other && this.#describePage(other);
    };
    const separator = [post.metadata.excerpt_separator, this.site.toolConfig.excerpt_separator].find(
      (each) => typeof each === 'string',
    );
    const lazy: Record<string, () => unknown> = {
      previous: () => neighbour(1),
      next: () => neighbour(-1),
      content: () => this.renderText(routed, post.prose.body),
      excerpt: () =>
        post.metadata.excerpt ??
        this.renderText(routed, post.prose.body.trim().split(separator ?? '\n\n')[0] ?? ''),
    };
    for (const [name, read] of Object.entries(lazy)) defineLazily(page, name, read, false);
    this.#pages.set(post, page);
    return page;
  }
}

/** Talc keeps metadata as text, but in Liquid the text `false` is true, and 10 has to sort after 9. */
function withTypes(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withTypes);
  if (typeof value === 'object' && value) {
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withTypes(item)]));
  }
  if (value === 'true' || value === 'false') return value === 'true';
  if (value === '') return undefined;
  return typeof value === 'string' && /^(0|-?[1-9]\d{0,14})$/.test(value) ? Number(value) : value;
}

function groupBy(pages: Values[], key: 'tags' | 'categories'): Record<string, Values[]> {
  const groups = new Map<string, Values[]>();
  for (const page of pages) {
    for (const name of page[key] as string[]) {
      const group = groups.get(name) ?? [];
      group.push(page);
      groups.set(name, group);
    }
  }
  return Object.fromEntries(groups);
}
