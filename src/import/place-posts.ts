import { posix } from 'node:path';
import { fileForAddress, siteRoot, wantedPath } from '../build/address.js';
import type { Config } from '../config/config.js';
import { textOf } from '../content/post.js';
import { cleanSlug } from '../content/slugs.js';
import { atInstant, wallText } from '../content/time-zone.js';
import { TalcError } from '../diagnostics/problem.js';
import { below } from '../fs/paths.js';
import type { ProjectView } from '../workflow/add-posts.js';
import type { ExportedPost } from './exported-blog.js';
import { decodePercents, parseUrl } from './urls.js';

/** A post that the project has already, on any branch. */
type ExistingPost = ProjectView['posts'][number];

/** Where a post of the export goes. */
export interface Placement {
  post: ExportedPost;
  slug: string;
  /** Its Markdown file, below `published` or `drafts`. */
  name: string;
  /** The same from the top of the project. */
  path: string;
  isLive: boolean;
  /** Set when an earlier run brought it. */
  existing?: ExistingPost;
  /** An earlier run brought it, and the writer deleted or discarded it. */
  wasRemoved?: boolean;
  permalink?: string;
  aliases: string[];
  /** Why its old address does not lead to it. */
  lostAddress?: 'query' | 'taken';
}

/** The pages that the theme makes at the top of a site. */
const GENERATED = ['index', '404', 'archive', 'search', 'tags', 'categories'];

export function placePosts(posts: ExportedPost[], view: ProjectView, config: Config): Placement[] {
  const existing = view.posts;
  const folders = [config.published, config.drafts].flatMap((folder) =>
    view.files.list(folder).map((path) => cleanSlug(below(folder, path).split('/')[0] ?? '')),
  );
  const findExisting = indexExisting(existing);
  const slugs = new Set([
    ...GENERATED,
    ...folders,
    ...existing.flatMap(({ slug }) => [slug, cleanSlug(slug)]),
  ]);
  const owners = new Map<string, unknown>(
    GENERATED.flatMap((name) => [`${name}.html`, `${name}/index.html`]).map((file) => [file, 'generated']),
  );
  for (const { post } of existing) {
    const files = [() => wantedPath(config, post, undefined, textOf(post, 'type') === 'page')];
    for (const alias of post.aliases) files.push(() => fileForAddress(decodePercents(alias), {}));
    for (const file of files) owners.set(unlessInvalid(file) ?? '', post);
  }

  const lastNumbers = new Map<string, number>();
  const freeSlug = (wanted: string): string => {
    let slug = wanted;
    for (let number = lastNumbers.get(wanted) ?? 1; slugs.has(slug); lastNumbers.set(wanted, number))
      slug = `${wanted}-${++number}`;
    slugs.add(slug);
    return slug;
  };
  // Live posts choose first, so that a draft never takes a live post's name.
  const inOrder = posts.toSorted(
    (a, b) => Number(b.status === 'published') - Number(a.status === 'published'),
  );
  const placements = inOrder.map((post): Placement => {
    const wanted = cleanSlug(post.slug) || cleanSlug(post.title) || 'untitled';
    const found = findExisting(post, wanted);
    if (found) {
      const { name, path } = found.post;
      return {
        post,
        slug: found.slug,
        name,
        path,
        isLive: found.state === 'published',
        existing: found,
        aliases: [],
      };
    }
    const slug = freeSlug(wanted);
    const name = `${slug}/index.md`;
    const wasRemoved = [config.published, config.drafts].some((folder) =>
      view.removed.has(posix.join(folder, name)),
    );
    const isLive = post.status === 'published' && !wasRemoved;
    const path = posix.join(isLive ? config.published : config.drafts, name);
    return { post, slug, name, path, isLive, wasRemoved, aliases: [] };
  });

  const added = placements.filter((placement) => !placement.existing && !placement.wasRemoved);
  for (const placement of added) assignAddress(placement, config, owners);
  // A former address counts only if no post is there now.
  for (const placement of added) {
    for (const url of placement.post.formerUrls ?? []) {
      const address = pathInSite(url, config);
      if (address && claim(address, placement, owners)) placement.aliases.push(address);
    }
  }
  return placements;
}

/** A post is known by its feed id, or by its name and moment, since another export of it may give another id. */
function indexExisting(
  existing: ExistingPost[],
): (post: ExportedPost, slug: string) => ExistingPost | undefined {
  const byKey = new Map<string, ExistingPost>();
  const second = (instant = NaN): number => Math.floor(instant / 1000);
  // A live post comes last, and so wins over its staged update.
  for (const each of existing.toSorted(
    (a, b) => Number(a.state === 'published') - Number(b.state === 'published'),
  )) {
    const { post, slug } = each;
    byKey.set(`id ${textOf(post, 'id')}`, each);
    if (post.dates.publish_date) byKey.set(`${slug} ${second(post.dates.publish_date.instant)}`, each);
  }
  return (post, slug) => byKey.get(`id ${post.id}`) ?? byKey.get(`${slug} ${second(post.date?.instant)}`);
}

/** A site with a `permalink` pattern keeps to it and redirects. Any other serves the post where it was. */
function assignAddress(placement: Placement, config: Config, owners: Map<string, unknown>): void {
  const { post } = placement;
  const usual = usualAddress(placement, config);
  const old = post.url === undefined ? undefined : pathInSite(post.url, config);
  const isServed = old !== undefined && claim(old, placement, owners);
  if (placement.isLive && post.url && !isServed)
    placement.lostAddress = parseUrl(post.url)?.search ? 'query' : 'taken';
  if (isServed && fileOf(old) === fileOf(usual)) return;
  // Medium's addresses end in an id, which no one would choose to keep.
  const prefersUsual = config.permalink !== undefined || /[-/][\da-f]{10,14}$/.test(old ?? '');
  if (isServed && !(prefersUsual && claim(usual, placement, owners))) placement.permalink = old;
  else if (isServed) placement.aliases.push(old);
  else claim(usual, placement, owners);
}

function usualAddress({ post, slug }: Placement, { permalink, timeZone }: Config): string {
  if (permalink === undefined) return `/${slug}.html`;
  if (post.isPage) return `/${slug}${permalink.endsWith('.html') ? '.html' : '/'}`;
  const date = post.date && timeZone ? atInstant(post.date.instant, timeZone) : post.date;
  const [year, month, day] = date ? wallText(date).split(/[- ]/) : [];
  const parts: Record<string, string | undefined> = { year, month, day, slug, title: slug, folder: '.' };
  return posix.normalize(permalink.replace(/:(\w+)/g, (all, name: string) => parts[name] ?? all));
}

/** Undefined for an address that no static host can tell from another, such as `/?p=12`. */
function pathInSite(address: string, config: Config): string | undefined {
  const url = parseUrl(address);
  const isTold = [...(url?.searchParams.keys() ?? [])].some((key) => !/^(utm_.*|source|ref)$/.test(key));
  if (!url || isTold) return undefined;
  const base = parseUrl(siteRoot(config))?.pathname ?? '/';
  const path = url.pathname.startsWith(base) ? url.pathname.slice(base.length - 1) : url.pathname;
  const decoded = decodePercents(path)
    .normalize()
    .replace(/\/{2,}/g, '/');
  // Windows cannot hold these in a file's name, and `:slug` would be taken for a pattern.
  return /[<>:"|?*#%\\]/.test(decoded) ? undefined : decoded;
}

function fileOf(address: string): string | undefined {
  return unlessInvalid(() => fileForAddress(address, {}));
}

function claim(address: string, placement: Placement, owners: Map<string, unknown>): boolean {
  const file = fileOf(address);
  if (file === undefined || owners.has(file)) return false;
  owners.set(file, placement);
  return true;
}

/** An address that the build would refuse is no address here. The build and the report say so. */
function unlessInvalid(find: () => string): string | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof TalcError) return undefined;
    throw error;
  }
}
