import { UNKNOWN_SITE, type ExportedBlog, type ExportedPost, type Status } from '../exported-blog.js';
import { asRecord, asRecords, asText, type JsonRecord } from '../source/json.js';
import { authorNames, distinct, oneLine, readDate } from './fields.js';
import { htmlOfEditorDocument } from './ghost-documents.js';

/** The tables of an export file, or of the same data as the Admin API gives it. Undefined for other JSON. */
export function ghostTables(json: unknown): JsonRecord | undefined {
  const top = asRecords(asRecord(json).db)[0] ?? asRecord(json);
  const tables = asRecord(top.data ?? top);
  return Array.isArray(tables.posts) || Array.isArray(tables.pages) ? tables : undefined;
}

/** Ghost writes `__GHOST_URL__` for the site's address, and the export has it nowhere else. */
export function readGhost(files: JsonRecord[], givenUrl?: string, newSiteUrl?: string): ExportedBlog {
  const url = (givenUrl ?? newSiteUrl ?? UNKNOWN_SITE).replace(/\/$/, '');
  const posts = files.flatMap((tables) => readTables(tables, url));
  return {
    platform: 'Ghost',
    url: `${url}/`,
    isUrlGuessed: !givenUrl,
    feedPath: 'rss/',
    posts,
    skipped: new Map(),
  };
}

function readTables(tables: JsonRecord, site: string): ExportedPost[] {
  const users = byKey(tables.users, 'id');
  const metas = byKey(tables.posts_meta, 'post_id');
  const tagsOf = joined(tables.posts_tags, 'tag_id', byKey(tables.tags, 'id'));
  const authorsOf = joined(tables.posts_authors, 'author_id', users);
  const settings = byKey(tables.settings, 'key');
  const isPrivateSite = ['is_private', 'isPrivate'].some((key) => isTrue(settings.get(key)?.value));
  const permalinks = asText(settings.get('permalinks')?.value) || '/:slug/';
  const withSite = (value: unknown): string => asText(value).replaceAll('__GHOST_URL__', () => site);

  const pages = asRecords(tables.pages).map((page) => ({ ...page, type: 'page' }));
  return [...asRecords(tables.posts), ...pages].map((listed: JsonRecord): ExportedPost => {
    // Ghost's own migration tools wrap each post in `data`.
    const row = asRecord(listed.data ?? listed);
    const id = asText(row.id);
    const meta = { ...row, ...metas.get(id) };
    const tags = tagsOf.get(id) ?? asRecords(row.tags);
    const authors =
      authorsOf.get(id) ?? asRecords(row.authors ?? [users.get(asText(row.author_id)) ?? row.author]);
    const nameOf = (record: JsonRecord): string => oneLine(asText(asRecord(record.data ?? record).name));
    const slug = asText(row.slug);
    const isPage = row.type === 'page' || isTrue(row.page);
    const date = readDate(asText(row.published_at)) ?? readDate(asText(row.created_at));
    const [year = '', month = '', day = ''] = new Date(date?.instant ?? 0).toISOString().split(/[-T]/);
    const parts: Record<string, string> = { year, month, day, slug };
    const path = (isPage ? '/:slug/' : permalinks).replace(/:(\w+)/g, (_, name: string) => parts[name] ?? '');
    const losses: string[] = [];
    const cover = withSite(row.feature_image ?? row.image);
    if (row.codeinjection_head || row.codeinjection_foot) losses.push('its code injection');
    return {
      // Before Ghost 1.0 an id was a small number, and the feed had the uuid.
      id: (/^\d{0,9}$/.test(id) ? asText(row.uuid) : id) || `ghost:${slug}`,
      title: oneLine(asText(row.title)),
      slug,
      status: statusOf(meta, isPrivateSite),
      isPage,
      html: withSite(asText(row.html) || htmlOfEditorDocument(row, losses)),
      url: asText(listed.url) || (slug ? site + path : undefined),
      date,
      updated: readDate(asText(row.updated_at)),
      authors: authorNames(authors.map(nameOf)),
      // A tag that begins with # is internal: readers never saw it.
      tags: distinct(tags.filter((tag) => tag.visibility !== 'internal').map(nameOf)).filter(
        (name) => !name.startsWith('#'),
      ),
      categories: [],
      description: oneLine(asText(row.custom_excerpt) || asText(meta.meta_description)),
      cover: cover
        ? {
            url: cover,
            alt: oneLine(asText(meta.feature_image_alt)),
            caption: withSite(meta.feature_image_caption),
          }
        : undefined,
      losses,
    };
  });
}

function statusOf(post: JsonRecord, isPrivateSite: boolean): Status {
  const visibility = asText(post.visibility) || 'public';
  if (post.status === 'sent') return 'e-mail-only';
  if (post.status !== 'published' && post.status !== 'scheduled') return 'draft';
  if (isTrue(post.email_only)) return 'e-mail-only';
  if (visibility !== 'public') return visibility === 'members' ? 'members-only' : 'paid';
  return isPrivateSite ? 'password-protected' : post.status;
}

function isTrue(value: unknown): boolean {
  return value === true || value === 1 || value === 'true';
}

function byKey(table: unknown, key: string): Map<string, JsonRecord> {
  return new Map(asRecords(table).map((row) => [asText(row[key]), row]));
}

/** The rows that a join table gives each post, in the writer's order. */
function joined(table: unknown, key: string, targets: Map<string, JsonRecord>): Map<string, JsonRecord[]> {
  const byPost = new Map<string, JsonRecord[]>();
  for (const row of asRecords(table).sort((a, b) => Number(a.sort_order) - Number(b.sort_order))) {
    const [post, target] = [asText(row.post_id), targets.get(asText(row[key]))];
    if (target) byPost.set(post, [...(byPost.get(post) ?? []), target]);
  }
  return byPost;
}
