import type { Post } from '../../content/post.js';
import type { ProjectFiles } from '../../fs/project-files.js';
import { titleFromName } from '../conventions.js';
import type { DialectListing } from '../adapter.js';
import { sitePath } from '../site-files.js';
import { isPage, termsOf } from '../terms.js';
import { languageFolder, locate, sanitize, type HugoSite, type Place } from './locate.js';
import { pageTarget, patternFor, targetAt, unescapeQuery, type Target } from './route.js';

interface Placed {
  post: Post;
  place: Place;
}

interface List {
  target: Target;
  of: DialectListing['of'];
}

export function listings(site: HugoSite, posts: Post[], files: ProjectFiles): DialectListing[] {
  const { feeds, disableKinds } = site.settings;
  const isOn = (kind: string): boolean => !disableKinds.some((each) => each.toLowerCase() === kind);
  const placed = posts.map((post) => ({ post, place: locate(site, post.name) }));
  const languages = new Set([
    site.settings.defaultContentLanguage,
    ...placed.map(({ place }) => place.language),
  ]);
  const lists = [...languages].flatMap((language) => {
    const own = placed.filter(({ place }) => place.language === language);
    return [
      home(site, language, own),
      ...(isOn('section') ? sections(site, own, files) : []),
      ...taxonomies(site, language, own).filter(({ of }) => isOn(of.kind)),
    ];
  });
  const found = lists.flatMap(({ target, of }): DialectListing[] => [
    { path: target.path, format: 'html', of },
    ...Object.entries(feeds)
      // Only the home page has the further feeds that a site defines.
      .filter(([, format]) => format === 'rss' || of.kind === 'home')
      .map(([name, format]) => ({ path: sitePath(target.folder, name), format, of })),
  ]);
  // With several languages, the default one's folder redirects to the home page.
  const { defaultContentLanguage, languages: configured } = site.settings;
  if (Object.keys(configured).length > 1)
    found.push({ path: `${defaultContentLanguage}/index.html`, format: 'html', of: { kind: 'home' } });
  return found;
}

function home(site: HugoSite, language: string, own: Placed[]): List {
  const target = targetAt(site, { language, folders: [] }, '');
  if (languageFolder(site, language) === '') return { target, of: { kind: 'home' } };
  const posts = own.map(({ post }) => post).filter((post) => !isPage(post));
  return { target, of: { kind: 'section', title: site.config.site.title ?? language, posts } };
}

function sections(site: HugoSite, own: Placed[], files: ProjectFiles): List[] {
  const taxonomyKeys = ['tags', ...site.config.taxonomies];
  const found = new Map<string, { place: Place; post?: Post }>();
  for (const { post, place } of own) {
    const [top] = place.folders;
    if (top === undefined || taxonomyKeys.includes(top)) continue;
    if (place.kind === 'section') found.set(place.folders.join('/'), { place, post });
    if (!found.has(top)) found.set(top, { place: { ...place, kind: 'section', folders: [top], name: top } });
  }
  return [...found].map(([folder, { place, post }]) => {
    const members = own.filter(
      (each) => each.post !== post && `${each.place.folders.join('/')}/`.startsWith(`${folder}/`),
    );
    return {
      target: pageTarget(site, place, post, files),
      of: {
        kind: 'section',
        title: post?.title ?? titleFromName(place.name),
        posts: members.map((each) => each.post),
      },
    };
  });
}

function taxonomies(site: HugoSite, language: string, own: Placed[]): List[] {
  const posts = own.map(({ post }) => post);
  return ['tags', ...site.config.taxonomies].flatMap((key): List[] => {
    const place = { language, folders: [key] };
    const pattern = patternFor(site.settings.termPermalinks, key);
    const terms = termsOf(posts, key).map((term): List => {
      const filled = pattern?.replace(/:(\w+)/g, (_, part: string) =>
        part === 'section' ? key : sanitize(site, term),
      );
      const address = filled === undefined ? `${key}/${sanitize(site, term)}` : unescapeQuery(filled);
      return { target: targetAt(site, place, address), of: { kind: 'term', key, term } };
    });
    return [{ target: targetAt(site, place, key), of: { kind: 'taxonomy', key } }, ...terms];
  });
}
