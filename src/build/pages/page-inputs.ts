// Filling the theme's templates is a third of a large site's rebuild, and an edit to one post changes few pages.
// So a page gets a key from its inputs: the site's outline, its template, and the posts that it is expected to show.
// A page that turns out to read another post gets none, and is filled in every build.
import { digest } from '../../fs/digest.js';
import type { Template } from '../../template/template.js';
import { contextOf } from '../address.js';
import type { Output, RenderedPost } from '../site.js';
import { keyOfHtml } from './deferred-page.js';
import { coverPicture, sharePicture } from './pictures.js';
import type { PostVariablesIndex } from './post-variables.js';

export interface Page extends Pick<Output, 'inputsKey'> {
  render: () => string;
}

export class PageInputs {
  readonly #postKeys = new Map<RenderedPost, string>();
  readonly #templateKeys = new Map<Template, string>();
  /** Null if the config has code, which may read anything. */
  #outline?: string | null;

  /** `facts` is all else that pages are made from, besides the config and the posts. */
  constructor(
    private readonly index: PostVariablesIndex,
    private readonly facts: unknown,
  ) {}

  page(template: Template, shown: () => RenderedPost[], render: () => string): Page {
    const { index } = this;
    const { sourceText } = template;
    // A site's own layout is seldom large enough to repay the keys.
    if (index.config.theme === undefined || sourceText === undefined) return { render };
    let readsOthers = false;
    return {
      render() {
        const expected = new Set(shown());
        index.onRead = (post) => (readsOthers ||= !post.isStandalone && !expected.has(post));
        try {
          return render();
        } finally {
          index.onRead = undefined;
        }
      },
      inputsKey: () => {
        if (this.#outline === undefined) this.#outline = this.#describeOutline();
        if (readsOthers || this.#outline === null) return undefined;
        const templateKey = this.#templateKeys.get(template) ?? digest(sourceText);
        this.#templateKeys.set(template, templateKey);
        const ofPosts = shown().map((post) => this.#keyOf(post));
        return digest([this.#outline, templateKey, ...ofPosts].join());
      },
    };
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
      const text = isStandalone && this.#keyOf(rendered);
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
  #keyOf(rendered: RenderedPost): string {
    let key = this.#postKeys.get(rendered);
    if (key === undefined) {
      const { config } = this.index;
      const page = contextOf(config, rendered.path);
      const blocks = rendered.blockContents.map(([name, content]) => [name, keyOfHtml(content(page))]);
      const pictures = [coverPicture(config, rendered, page), sharePicture(config, rendered)];
      key = JSON.stringify([rendered.path, keyOfHtml(rendered.content(page)), blocks, pictures]);
      this.#postKeys.set(rendered, key);
    }
    return key;
  }
}
