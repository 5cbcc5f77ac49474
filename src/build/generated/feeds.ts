import { groupSlug } from '../../content/slugs.js';
import type { DialectListing } from '../../dialects/dialect.js';
import { digest } from '../../fs/digest.js';
import { taxonomyKeys, termFeedPath, termPath } from '../../theme/theme.js';
import { contextAt, fileForAddress, urlOf } from '../address.js';
import { keyOfHtml } from '../pages/deferred-page.js';
import { groupPosts, type Group, type Groups } from '../pages/group-posts.js';
import { siteTitle } from '../pages/site-variables.js';
import { sectionPosts } from '../pages/theme-listings.js';
import type { AssembledSite, Output, RenderedPost } from '../site.js';
import { feedEntry } from './feed-entry.js';
import { FEED_FORMATS, type Feed } from './feed-formats.js';
import { generatedPage } from './generated-page.js';

/** In entries. A site may have thousands of tags, so the feed of a part of it is shorter. */
const LENGTH = { site: 50, part: 10 };

/** What a feed follows: the whole site, or the part of it that has this name and page. */
interface Subject {
  posts: RenderedPost[];
  name?: string;
  page?: string;
}

interface FeedPlan extends Subject {
  path: string;
  format: keyof typeof FEED_FORMATS;
}

/** The site's feeds, one for each term of the theme, and those that the site had under its old tool. */
export function feedPages(site: AssembledSite, root: string): Output[] {
  const { config, diagnostics, newestFirst: posts } = site;
  const terms = new Map(taxonomyKeys(config).map((key) => [key, groupPosts(posts, key)]));
  const aliases = config.feedAliases.flatMap(
    (address) => diagnostics.attempt(() => fileForAddress(address, { file: config.file })) ?? [],
  );
  const plans: FeedPlan[] = [
    ...[...terms].flatMap(([key, groups]) =>
      [...groups.values()].map((group): FeedPlan => ({
        path: termFeedPath(key, group.name),
        format: 'atom',
        ...ofTerm(key, group),
      })),
    ),
    ...['feed.xml', ...aliases].map((path): FeedPlan => ({ path, format: 'atom', posts })),
    { path: 'feed.json', format: 'json', posts },
    ...oldFeeds(site, terms),
  ];
  // Of two plans for one path, the later counts: a reader keeps the format that they subscribed to.
  const byPath = new Map(plans.map((plan) => [plan.path, plan]));
  return [...byPath.values()].map((plan) => feedOutput(site, root, plan));
}

function ofTerm(key: string, { name, posts }: Group): Subject {
  return { posts, name, page: termPath(key, name) };
}

function oldFeeds(
  { dialect, files, posts, newestFirst }: AssembledSite,
  terms: Map<string, Groups>,
): FeedPlan[] {
  const subjectOf = ({ path, of }: DialectListing): Subject => {
    if (of.kind === 'section') {
      const page = path.replace(/[^/]*$/, 'index.html');
      return { posts: sectionPosts(posts, of.posts), name: of.title, page };
    }
    if (of.kind !== 'term') return { posts: newestFirst };
    return ofTerm(of.key, terms.get(of.key)?.get(groupSlug(of.term)) ?? { name: of.term, posts: [] });
  };
  const sources = posts.map(({ post }) => post);
  return (dialect?.listings(sources, files) ?? []).flatMap((listing) =>
    listing.format === 'html' ? [] : [{ path: listing.path, format: listing.format, ...subjectOf(listing) }],
  );
}

function feedOutput(
  { config }: AssembledSite,
  root: string,
  { path, format, posts, name, page = 'index.html' }: FeedPlan,
): Output {
  const newest = (): RenderedPost[] =>
    posts.filter(({ dates }) => dates.publish_date).slice(0, name === undefined ? LENGTH.site : LENGTH.part);
  const feed = (): Feed => ({
    url: root + urlOf(path),
    pageUrl: root + urlOf(page),
    title: name === undefined ? siteTitle(config) : `${name} · ${siteTitle(config)}`,
    description: config.site.description,
    language: config.site.language,
    author: config.site.author,
    siteTitle: siteTitle(config),
    entries: newest().map((post) => feedEntry(config, root, post)),
  });
  const contentKey = ({ content }: RenderedPost): string => keyOfHtml(content(contextAt(root)));
  return {
    ...generatedPage(path, () => FEED_FORMATS[format](feed())),
    key: () => digest(JSON.stringify([format, feed(), newest().map(contentKey)])),
  };
}
