import type { Config } from '../../config/config.js';
import { dateFormatter, type FormatDate } from '../../content/format-date.js';
import { Html, type PageContext } from '../../template/values.js';
import { directionOf, postLanguage, siteLanguage, wordsFor, type Words } from '../../theme/language.js';
import type { Route } from '../site.js';

export interface Language {
  tag: string;
  direction: 'ltr' | 'rtl';
  words: Words;
  formatDate: FormatDate;
}

/** The language of each page. With the theme, a post's `lang` sets its own; any other page is in the site's. */
export class Languages {
  readonly site: Language;
  readonly #byPath = new Map<string | undefined, Language>();

  constructor(config: Config, formatDate: FormatDate) {
    this.site = describeLanguage(config, siteLanguage(config), formatDate);
  }

  static async load(config: Config, routes: Route[]): Promise<Languages> {
    const languages = new Languages(config, await dateFormatter(config.site.language));
    const byTag = new Map([[languages.site.tag, languages.site]]);
    for (const { post, paths } of config.theme ? routes : []) {
      const tag = postLanguage(post, config);
      const language = byTag.get(tag) ?? describeLanguage(config, tag, await dateFormatter(tag));
      byTag.set(tag, language);
      for (const path of paths) languages.#byPath.set(path, language);
    }
    return languages;
  }

  of({ path }: Pick<PageContext, 'path'>): Language {
    return this.#byPath.get(path) ?? this.site;
  }

  /** `lang` and `dir` for an element, or nothing if its language is the page's. */
  attributes(language: Language, page: PageContext): Html {
    return new Html(language === this.of(page) ? '' : ` lang="${language.tag}" dir="${language.direction}"`);
  }
}

function describeLanguage({ site }: Config, tag: string, formatDate: FormatDate): Language {
  return { tag, direction: directionOf(tag), words: wordsFor(tag, site.labels), formatDate };
}
