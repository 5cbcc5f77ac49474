import type { Config } from '../../config/config.js';
import type { PageContext } from '../../template/values.js';
import { directionOf, languageName, postLanguage } from '../../theme/language.js';
import { translationKeyOf } from '../../theme/post-fields.js';
import { siteRoot, urlOf } from '../address.js';
import type { RenderedPost } from '../site.js';
import { isListed } from './is-listed.js';

/** The listed posts, by `translation_key`. */
export function groupTranslations(posts: RenderedPost[]): Map<string, RenderedPost[]> {
  const groups = new Map<string, RenderedPost[]>();
  for (const rendered of posts) {
    const key = translationKeyOf(rendered.post);
    if (key !== undefined && isListed(rendered)) groups.set(key, [...(groups.get(key) ?? []), rendered]);
  }
  return groups;
}

export function describeVersions(config: Config, versions: RenderedPost[], page: PageContext): unknown[] {
  const root = siteRoot(config);
  return versions.map(({ post, path }) => {
    const language = postLanguage(post, config);
    const href = page.linkTo(path);
    const url = root ? root + urlOf(path) : href;
    return { language, direction: directionOf(language), name: languageName(language), href, url };
  });
}
