import type { Config } from '../../config/config.js';
import { describeTerms, type TermsHeader } from '../../search/index-text.js';
import type { SearchPost } from '../../search/passage-files.js';
import { rankedIndex } from '../../search/ranked-index.js';
import type { SearchFile } from '../../search/search-file.js';
import { descriptionOf } from '../../theme/post-fields.js';
import { contextOf } from '../address.js';
import { AS_BYTES, type CacheKind } from '../cache/cache.js';
import { Languages } from '../pages/languages.js';
import type { AssembledSite, Output, RenderedPost } from '../site.js';

/** One record, which says itself which posts it holds. */
const TERM_LIST: CacheKind<Buffer> = { name: 'term list', storage: 'record', codec: AS_BYTES };

/** The files of the theme's ranked index. */
export async function rankedOutputs(
  { config, posts, cache }: AssembledSite,
  oldestFirst: RenderedPost[],
): Promise<Output[]> {
  const languages = await Languages.load(config, posts);
  const searchPosts = oldestFirst.map((rendered) => new PostToIndex(rendered, config, languages));
  const { language, labels, results } = languages.site.words;
  const words = { language, results, found: labels.found, more: labels.more_results };
  const store = {
    get: () => cache.get(TERM_LIST, ''),
    set: (record: Buffer) => cache.set(TERM_LIST, '', record),
  };
  return rankedIndex(searchPosts, { words, store }).map((file) => new SearchOutput(file));
}

class PostToIndex implements SearchPost {
  readonly id: string;
  readonly title: string;
  readonly tags: string[];
  readonly description?: string;
  readonly header: TermsHeader;

  constructor(
    private readonly rendered: RenderedPost,
    private readonly config: Config,
    private readonly languages: Languages,
  ) {
    const { post, path, body } = rendered;
    this.id = path;
    this.title = post.title;
    this.tags = post.tags;
    this.description = descriptionOf(post);
    this.header = body.summary.termsHeader ?? describeTerms(body.terms);
  }

  terms(): Buffer {
    return this.rendered.body.terms;
  }

  text(): string {
    return this.rendered.body.text;
  }

  details(): ReturnType<SearchPost['details']> {
    const { rendered, config, languages } = this;
    const language = languages.of(rendered);
    const date = rendered.isStandalone ? undefined : rendered.dates.publish_date;
    return {
      url: contextOf(config, 'index.html').linkTo(rendered.path),
      date: date && language.formatDate(date, config.dateFormat),
      ...(language !== languages.site && { language: language.tag, direction: language.direction }),
    };
  }
}

/** An asset, because a check need not make it: no mistake of an author's can fail one. */
class SearchOutput implements Output {
  readonly kind = 'asset';
  readonly source = 'Talc';
  readonly path: string;

  constructor(private readonly file: SearchFile) {
    this.path = file.path;
  }

  key(): string {
    return this.file.fingerprint();
  }

  read(): Promise<Buffer> {
    return Promise.resolve().then(() => this.file.bytes());
  }
}
