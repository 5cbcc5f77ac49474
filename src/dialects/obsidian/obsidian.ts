import { posix } from 'node:path';
import * as v from 'valibot';
import type { Config } from '../../config/config.js';
import type { MetadataValue } from '../../content/formats/format.js';
import type { ParsedFile } from '../../content/parse-file.js';
import type { Post, PostSource } from '../../content/post.js';
import { below, isUnder } from '../../fs/paths.js';
import type { ProjectFiles } from '../../fs/project-files.js';
import { conventionsOf, namingSettings } from '../conventions.js';
import { firstDateText } from '../dates.js';
import type { Dialect, DialectListing, DialectRoute, SiteContent } from '../adapter.js';
import { flagSetting, parseSettings } from '../parse-settings.js';
import { redirectTarget } from '../redirect-target.js';
import { folderOf, isHidden, listSiteFiles, sitePath, sourceAt } from '../site-files.js';
import { termsOf } from '../terms.js';
import { asText, asTexts, authorNames, isFalse, isTrue, mergeMetadata, scalar } from '../values.js';

const vaultSettings = v.strictObject({
  /** The site was built by Quartz, which serves every attachment and has lists and feeds of its own. */
  quartz: flagSetting,
  /** Only the notes that say `publish: true` are live. */
  explicitPublish: flagSetting,
  ...namingSettings(''),
});

type VaultSettings = v.InferOutput<typeof vaultSettings>;

export function obsidianDialect(config: Config): Dialect {
  const settings = parseSettings(vaultSettings, config);
  return {
    findContent: (files) => findContent(config, settings, files),
    readMetadata: (source, file) => readMetadata(settings, source, file),
    route: (post) => route(settings, post),
    listings: (posts) => (settings.quartz ? quartzListings(posts) : []),
    conventions: {
      ...conventionsOf(settings, { publish_date: 'date', update_date: 'modified' }),
      liveMetadata: ({ metadata }): Record<string, string> =>
        settings.explicitPublish || isFalse(metadata.publish) ? { publish: 'true' } : {},
    },
  };
}

/** Quartz's form of a path. A vault that had no site gets it too. */
function slugify(path: string): string {
  return path.replace(/\s/g, '-').replaceAll('&', '-and-').replaceAll('%', '-percent').replace(/[?#]/g, '');
}

function slugOf({ name }: PostSource): string {
  return slugify(name.replace(/\.md$/i, '')).replace(/(^|\/)_index$/, '$1index');
}

function findContent(config: Config, settings: VaultSettings, files: ProjectFiles): SiteContent {
  const nameOf = (path: string): string => below(config.published, path);
  const paths = listSiteFiles(
    config,
    files,
    config.published,
    (path) => isHidden(nameOf(path)) || (config.static !== undefined && isUnder(config.static, path)),
  );
  const isNote = (path: string): boolean => /\.md$/i.test(path);
  const isDrawing = (path: string): boolean => /\.(excalidraw\.md|canvas)$/i.test(path);
  // In a private vault, an attachment is served only if a live note shows it.
  const attachments =
    settings.quartz && !settings.explicitPublish ? paths.filter((path) => !isNote(path)) : [];
  return {
    sources: paths.filter((path) => isNote(path) && !isDrawing(path)).map((path) => sourceAt(config, path)),
    staticFiles: new Map(attachments.map((path) => [slugify(nameOf(path)), path])),
    skipped: paths
      .filter(isDrawing)
      .map((path) => ({ path, reason: 'is a drawing, which Talc cannot show' })),
  };
}

function list(value: MetadataValue | undefined): string[] {
  return asTexts(typeof value === 'string' ? value.split(',') : value);
}

/** A property that is a link, such as `"[[People/Ada|Ada]]"`, shows as its label. */
function unlinked(text: string): string {
  return text.replace(/^\[\[(?:[^\]]*[|/])?([^\]]*)\]\]$/, '$1');
}

function readMetadata(settings: VaultSettings, source: PostSource, file: ParsedFile): ParsedFile {
  const own = file.metadata;
  const isIndex = /(^|\/)index$/.test(slugOf(source));
  const stem = isIndex ? posix.basename(folderOf(source.name)) || 'Home' : posix.parse(source.name).name;
  const date = firstDateText(
    own.date,
    own.publish_date,
    own.created,
    own.published,
    /^\d{4}-\d\d-\d\d/.exec(stem)?.[0],
  );
  const isPrivate = isFalse(own.publish) || (settings.explicitPublish && !isTrue(own.publish));
  const isPage = own.type === 'page' || (isIndex && !('create_date' in own));
  const metadata = mergeMetadata(own, {
    title: asText(own.title) ?? stem,
    date,
    publish_date: undefined,
    update_date: firstDateText(own.update_date, own.modified, own.lastmod, own.updated, own['last-modified']),
    lastmod: undefined,
    tags: list(own.tags ?? own.tag)
      .flatMap((tag) => (tag.startsWith('#') ? tag.split(/\s+/) : tag))
      .map((tag) => tag.replace(/^#/, '')),
    categories: list(own.categories).map(unlinked),
    aliases: list(own.aliases ?? own.alias),
    author: authorNames(
      [own.author].flat().map((author) => (typeof author === 'string' ? unlinked(author) : author)),
    ),
    type: isPage ? 'page' : own.type,
    nav: own.nav ?? (isIndex && source.name.split('/').length > 2 ? 'false' : undefined),
    draft: isTrue(own.draft) || isPrivate ? 'true' : undefined,
  });
  return { ...file, metadata, entries: file.entries ?? [] };
}

function route(settings: VaultSettings, post: Post): DialectRoute {
  const slug = slugOf(post);
  const fileFor = (address: string): string =>
    sitePath(address.replace(/\/$/, '/index').replace(/(\.html)?$/, '.html'));
  const aliases = post.aliases
    // In a plain vault, an alias with a space is another name for the note, and never was an address.
    .filter((alias) => settings.quartz || !/^[^/]* [^/]*$/.test(alias))
    .map((alias) => (alias.startsWith('/') ? alias : sitePath(folderOf(post.name), alias)))
    // Older versions of Quartz kept an alias as written.
    .flatMap((address) => (settings.quartz ? [address, slugify(address)] : slugify(address)));
  return {
    path: `${slug}.html`,
    feedId: settings.quartz ? encodeURI(slug.replace(/(^|\/)index$/, '$1')) : undefined,
    aliases: [...new Set([...aliases, ...asTexts(scalar(post.metadata.permalink))].map(fileFor))],
    redirectTo: redirectTarget(post),
  };
}

function quartzListings(posts: Post[]): DialectListing[] {
  const folders = new Set(
    posts.flatMap(({ name }) =>
      name
        .split('/')
        .slice(0, -1)
        .map((_, index, parts) => parts.slice(0, index + 1).join('/')),
    ),
  );
  folders.delete('tags');
  const sections = [...folders].map((folder): DialectListing => {
    const path = `${slugify(folder)}/index.html`;
    const members = posts.filter((post) => isUnder(folder, post.name) && `${slugOf(post)}.html` !== path);
    return { path, format: 'html', of: { kind: 'section', title: posix.basename(folder), posts: members } };
  });
  const tags = termsOf(posts, 'tags').map((term): DialectListing => ({
    path: sitePath(`tags/${slugify(term)}.html`),
    format: 'html',
    of: { kind: 'term', key: 'tags', term },
  }));
  return [{ path: 'index.xml', format: 'rss', of: { kind: 'home' } }, ...sections, ...tags];
}
