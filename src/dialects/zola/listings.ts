import type { Post } from '../../content/post.js';
import { isUnder } from '../../fs/paths.js';
import type { DialectListing } from '../adapter.js';
import { sitePath } from '../site-files.js';
import { isPage, termsOf } from '../terms.js';
import { isTrue, scalar } from '../values.js';
import { locate, slugify, type ZolaSite } from './locate.js';

export function listings(site: ZolaSite, posts: Post[]): DialectListing[] {
  const { config, settings } = site;
  const found: DialectListing[] = [];
  const add = (folder: string, of: DialectListing['of'], hasFeeds: boolean): void => {
    found.push({ path: sitePath(folder, 'index.html'), format: 'html', of });
    for (const name of hasFeeds ? settings.feed_filenames.filter((each) => each.endsWith('.xml')) : [])
      found.push({ path: sitePath(folder, name), format: name.includes('rss') ? 'rss' : 'atom', of });
  };

  for (const language of ['', ...settings.languages]) {
    const placed = posts
      .map((post) => ({ post, ...locate(site, post.name) }))
      .filter((each) => each.language === language);
    const own = placed.map(({ post }) => post);
    const title = config.site.title ?? language;
    const home: DialectListing['of'] = language
      ? { kind: 'section', title, posts: own.filter((post) => !isPage(post)) }
      : { kind: 'home' };
    add(language, home, settings.generate_feeds);

    for (const { post, kind, folder } of placed) {
      if (kind !== 'section' || scalar(post.metadata.redirect_to)) continue;
      const members = placed.filter((each) => each.post !== post && isUnder(folder || '.', each.folder));
      found.push(...pagination(sitePath(language, folder), post, members.length));
      if (folder === '') continue;
      const hasFeeds = isTrue(post.metadata.generate_feeds ?? post.metadata.generate_feed);
      add(
        sitePath(language, folder),
        { kind, title: post.title, posts: members.map((each) => each.post) },
        hasFeeds,
      );
    }

    for (const key of ['tags', ...config.taxonomies]) {
      const terms = termsOf(own, key);
      const folder = sitePath(language, settings.taxonomy_root, slugify(key, settings.slugify.taxonomies));
      if (terms.length > 0) add(folder, { kind: 'taxonomy', key }, false);
      for (const term of terms) {
        const slug = slugify(term, settings.slugify.taxonomies);
        add(sitePath(folder, slug), { kind: 'term', key, term }, settings.taxonomyFeeds.includes(key));
      }
    }
  }
  return found;
}

/** Zola numbers the first page too. */
function pagination(folder: string, { metadata }: Post, members: number): DialectListing[] {
  const size = Number(scalar(metadata.paginate_by));
  const of = { kind: 'pagination', first: sitePath(folder, 'index.html') } as const;
  return Array.from({ length: size >= 1 ? Math.ceil(members / size) : 0 }, (_, before) => ({
    path: sitePath(folder, scalar(metadata.paginate_path) ?? 'page', String(before + 1), 'index.html'),
    format: 'html',
    of,
  }));
}
