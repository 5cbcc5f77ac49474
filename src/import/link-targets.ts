import { slug } from 'github-slugger';
import { Parser } from 'htmlparser2';
import type { ExportedBlog, ExportedPost } from './exported-blog.js';
import { isPlatformUpload } from './media/original-url.js';
import type { Placement } from './place-posts.js';
import { decodePercents, hostOf, parseWebUrl } from './urls.js';

/** Knows which of the old site's addresses were its posts and uploads. */
export class LinkTargets {
  readonly #posts = new Map<string, Placement>();
  readonly #uploadPages = new Map<string, string>();
  readonly #anchors = new Map<ExportedPost, Set<string>>();
  readonly #hosts = new Set<string>();

  constructor(blog: ExportedBlog, placements: Placement[]) {
    // From the weakest claim to the strongest, since later entries replace earlier ones.
    const claims = [
      (each: Placement) => [each.post.id, ...(each.post.formerUrls ?? [])],
      (each: Placement) => (each.isLive ? [] : [each.post.url]),
      (each: Placement) => (each.isLive ? [each.post.url] : []),
    ];
    for (const urlsOf of claims) {
      for (const placement of placements) {
        for (const url of urlsOf(placement).flatMap((each) => parseWebUrl(each) ?? []))
          this.#posts.set(keyOf(url), placement);
      }
    }
    for (const upload of blog.uploads ?? []) {
      const page = parseWebUrl(upload.pageUrl);
      if (page) this.#uploadPages.set(keyOf(page), upload.url);
    }
    const own = [
      blog.url,
      ...blog.posts.map(({ url }) => url),
      ...(blog.uploads ?? []).map(({ url }) => url),
    ];
    for (const url of own.flatMap((each) => parseWebUrl(each) ?? [])) this.#hosts.add(hostOf(url));
  }

  postAt(url: URL): Placement | undefined {
    return this.#posts.get(keyOf(url));
  }

  /** The file that one of WordPress's attachment pages showed. */
  uploadAt(url: URL): string | undefined {
    return this.#uploadPages.get(keyOf(url));
  }

  /** Whether a fragment names something in the post's own text, and not in the old theme, as `#comments` does. */
  hasAnchor({ post }: Placement, fragment: string): boolean {
    const anchors = this.#anchors.get(post) ?? findAnchors(post.html);
    this.#anchors.set(post, anchors);
    return anchors.has(decodePercents(fragment));
  }

  isOwn(url: URL): boolean {
    return this.#hosts.has(hostOf(url)) || isPlatformUpload(url);
  }
}

/** The same for every spelling of one address. */
function keyOf(url: URL): string {
  const path = decodePercents(url.pathname)
    .normalize()
    .toLowerCase()
    .replace(/\/(index\.(html?|php))?$/, '');
  // Medium finds a story by the id at the end, under any host and title.
  const mediumId = /[-/]([\da-f]{12})$/.exec(path)?.[1];
  if (mediumId && /[a-f]/.test(mediumId)) return mediumId;
  const shared = url.host === 'open.substack.com' && /^\/pub\/([\w-]+)(\/p\/.*)/.exec(path);
  if (shared) return `${shared[1]}.substack.com${shared[2]}`;
  const query = [...url.searchParams].filter(([name]) =>
    /^(p|page_id|attachment_id|id|post|entry)$/.test(name),
  );
  return `${hostOf(url)}${path}?${query.join()}`;
}

function findAnchors(html: string): Set<string> {
  const anchors = new Set<string>();
  let heading = '';
  const isHeading = (name: string): boolean => /^h[1-6]$/.test(name);
  new Parser({
    onopentag(name, { id, name: linkName }) {
      anchors.add(id ?? (name === 'a' ? linkName : undefined) ?? '');
      if (isHeading(name)) heading = '';
    },
    ontext: (text) => void (heading += text),
    onclosetag: (name) => void (isHeading(name) && anchors.add(slug(heading.trim()))),
  }).end(html);
  return anchors;
}

/** The fragments that the posts link to, in themselves or in each other. */
export function findLinkedIds(pages: string[]): Set<string> {
  const ids = new Set<string>();
  const onattribute = (name: string, value: string): void => {
    const fragment = name === 'href' && /#(.+)/.exec(value)?.[1];
    if (fragment) ids.add(decodePercents(fragment));
  };
  for (const page of pages) if (page.includes('#')) new Parser({ onattribute }).end(page);
  return ids;
}
