// Filling the theme's templates is a third of a large site's rebuild, and an edit to one post changes few pages.
// So the cache keeps each page's key with its inputs: the site's outline, its template, and the posts that it read.
import { digest } from '../../fs/digest.js';
import type { Template } from '../../template/template.js';
import type { PageContext } from '../../template/values.js';
import { contextOf } from '../address.js';
import type { Cache, CacheKind } from '../cache/cache.js';
import type { Output, RenderedPost } from '../site.js';
import { keyOfHtml } from './deferred-page.js';
import { coverPicture, sharePicture } from './pictures.js';
import { PostVariables, PostVariablesIndex } from './post-variables.js';

/** By path. `posts` are places in the site's list of posts, which is part of the outline. */
export const PAGES: CacheKind<[key: string, inputs: string, posts: number[]]> = {
  name: 'pages',
  storage: 'table',
};

/** An index that knows which posts a template reads. */
export class TracedIndex extends PostVariablesIndex {
  reading?: Set<RenderedPost>;

  protected override makeVariables(rendered: RenderedPost): PostVariables {
    return new TracedVariables(rendered, this);
  }
}

class TracedVariables extends PostVariables {
  declare readonly index: TracedIndex;

  override get(name: string, page: PageContext): unknown {
    this.index.reading?.add(this.rendered);
    return super.get(name, page);
  }
}

export class PageInputs {
  readonly #postKeys: Record<number, string> = {};
  readonly #templateKeys = new Map<string, string>();
  #places?: Map<RenderedPost, number>;
  /** Null if the config has code, which may read anything. */
  #outline?: string | null;

  /** `facts` is all else that pages are made from, besides the config and the posts. */
  constructor(
    private readonly index: TracedIndex,
    private readonly facts: unknown,
    private readonly cache: Cache,
  ) {}

  /** The same page, whose key comes from the cache for as long as its inputs are the same. */
  withCachedKey(page: Output, { sourceText }: Template): Output {
    // A site's own layout is seldom large enough to repay this.
    if (this.index.config.theme === undefined || sourceText === undefined) return page;
    return { ...page, key: () => this.#keyOfPage(page, sourceText) };
  }

  #keyOfPage(page: Output, template: string): string | undefined {
    const { index, cache } = this;
    if (this.#outline === undefined) this.#outline = this.#describeOutline();
    if (this.#outline === null) return page.key?.();
    const [knownKey, inputs, places] = cache.get(PAGES, page.path) ?? [];
    if (places && inputs === this.#describeInputs(template, places)) return knownKey;

    const read = new Set<RenderedPost>();
    index.reading = read;
    let key;
    try {
      key = page.key?.();
    } finally {
      index.reading = undefined;
    }
    this.#places ??= new Map(index.posts.map((post, place) => [post, place]));
    const placesRead = [...read].flatMap((post) =>
      post.isStandalone ? [] : (this.#places?.get(post) ?? []),
    );
    if (key) cache.set(PAGES, page.path, [key, this.#describeInputs(template, placesRead), placesRead]);
    return key;
  }

  #describeInputs(template: string, places: number[]): string {
    const templateKey = this.#templateKeys.get(template) ?? digest(template);
    this.#templateKeys.set(template, templateKey);
    const ofPosts = places.map(
      (place) => (this.#postKeys[place] ??= this.#describePost(this.index.posts[place])),
    );
    return digest([this.#outline, templateKey, ...ofPosts].join());
  }

  /** All but the text of the posts. That of the standalone pages is in it, since the menu shows them everywhere. */
  #describeOutline(): string | null {
    const { config, posts } = this.index;
    let hasCode = false;
    const settings = JSON.stringify([{ ...config, root: undefined }, this.facts], (_, value: unknown) => {
      hasCode ||= typeof value === 'function';
      return typeof value === 'bigint' ? String(value) : value;
    });
    if (hasCode) return null;
    const outlines = posts.map((rendered) => {
      const { post, path, paths, slug, state, dates, revisions, variables, isStandalone } = rendered;
      const text = isStandalone && this.#describePost(rendered);
      return [
        post.path,
        post.title,
        post.metadata,
        path,
        paths,
        slug,
        state,
        dates,
        revisions,
        variables,
        text,
      ];
    });
    return digest(settings + JSON.stringify(outlines));
  }

  /** What a post shows beyond its outline: its HTML with its links, and its pictures. */
  #describePost(rendered: RenderedPost | undefined): string {
    if (!rendered) return '';
    const { config } = this.index;
    const page = contextOf(config, rendered.path);
    const blocks = rendered.blockContents.map(([name, content]) => [name, keyOfHtml(content(page))]);
    const pictures = [coverPicture(config, rendered, page), sharePicture(config, rendered)];
    return JSON.stringify([rendered.path, keyOfHtml(rendered.content(page)), blocks, pictures]);
  }
}
