import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { decodeXML } from 'entities/decode';
import { decodePath } from '../../build/address.js';
import { decode } from '../../fs/encoding.js';
import { messageOf, TalcError } from '../../diagnostics/problem.js';
import { toPosix } from '../../fs/paths.js';
import { attributeOf, readHtml } from '../../html/read-html.js';

export interface OldAddress {
  /** Decoded, with a leading slash. From a sitemap it counts from the host; from a folder, from the site's root. */
  path: string;
  /** Set when it comes from a sitemap that names a host. */
  host?: string;
  /** The old page's main heading, and where it sent the reader if it was a redirect. Only a folder has these. */
  describe?(): { heading?: string; redirect?: string };
}

/** The sitemap protocol's limit. */
const MAX_SITEMAP_BYTES = 50 * 1024 * 1024;
const TIMEOUT = 30_000;
/** The old theme's own files, and what a host reads but does not serve. No reader has a link to these. */
const NOT_AN_ADDRESS =
  /\.(css|s[ac]ss|less|m?js|map|woff2?|ttf|otf|eot|webmanifest)$|(^|\/)(\.(?!well-known)|(CNAME|robots\.txt|sitemap[^/]*\.xml|_redirects|_headers)$)/i;
const REMEDY = "Name the old site's sitemap.xml, or the folder that the old tool built.";

/** `source` is the URL of a sitemap, or the absolute path of a sitemap or a built folder. */
export async function readOldAddresses(source: string): Promise<OldAddress[]> {
  const isFolder = !isUrl(source) && statSync(source, { throwIfNoEntry: false })?.isDirectory();
  const addresses = isFolder ? readFolder(source) : await readSitemap(source, new Set());
  if (addresses.length === 0) throw new TalcError({ message: `${source} holds no address`, remedy: REMEDY });
  return [...new Map(addresses.map((address) => [address.path, address])).values()];
}

export function isUrl(source: string): boolean {
  return /^https?:\/\//i.test(source);
}

function readFolder(folder: string): OldAddress[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => toPosix(relative(folder, join(entry.parentPath, entry.name))))
    .filter((path) => !NOT_AN_ADDRESS.test(path))
    .sort()
    .map((path) => ({
      path: `/${path}`.replace(/\/index\.html$/, '/'),
      describe: () => (/\.html?$/i.test(path) ? describePage(readFileSync(join(folder, path), 'utf8')) : {}),
    }));
}

function describePage(html: string): { heading?: string; redirect?: string } {
  const headings: string[] = [];
  let redirect: string | undefined;
  let isInHeading = false;
  readHtml(html, {
    open(tag) {
      if (tag.name === 'meta' && attributeOf(tag, 'http-equiv')?.toLowerCase() === 'refresh')
        redirect = /url=['"]?([^'"]+)/i.exec(attributeOf(tag, 'content') ?? '')?.[1];
      if (tag.name !== 'h1') return;
      isInHeading = true;
      headings.push('');
    },
    close(name) {
      if (name === 'h1') isInHeading = false;
    },
    text(text) {
      if (isInHeading) headings.push(`${headings.pop()}${text}`);
    },
  });
  // Where there are two, the first is the site's name.
  return { heading: headings[1] ?? headings[0], redirect };
}

async function readSitemap(source: string, seen: Set<string>): Promise<OldAddress[]> {
  if (seen.has(source)) return [];
  seen.add(source);
  const { locations, isIndex } = parseSitemap(await loadText(source));
  if (!isIndex) return locations.flatMap(toAddress);
  const addresses: OldAddress[] = [];
  for (const location of locations)
    addresses.push(...(await readSitemap(partOfIndex(source, location), seen)));
  return addresses;
}

/** The protocol has two forms: XML, and text with one address on each line. */
function parseSitemap(text: string): { locations: string[]; isIndex: boolean } {
  if (!text.trimStart().startsWith('<'))
    return { locations: text.split('\n').map((line) => line.trim()), isIndex: false };
  const locations: string[] = [];
  let isIndex = false;
  let start = 0;
  readHtml(text, {
    open({ name, end }) {
      if (name === 'sitemapindex') isIndex = true;
      if (name === 'loc') start = end;
    },
    close(name, span) {
      if (name !== 'loc') return;
      const written = text.slice(start, span.start).trim();
      locations.push(written.startsWith('<![CDATA[') ? written.slice(9, -3).trim() : decodeXML(written));
    },
  });
  return { locations, isIndex };
}

function toAddress(location: string): OldAddress[] {
  if (!/^(https?:)?\//i.test(location) || !URL.canParse(location, 'https://relative.invalid')) return [];
  const { host, pathname } = new URL(location, 'https://relative.invalid');
  return [{ path: decodePath(pathname), host: host === 'relative.invalid' ? '' : host }];
}

/** An index names its parts by URL. They are looked for where the index itself came from, and on no other host. */
function partOfIndex(index: string, location: string): string {
  const path = toAddress(location)[0]?.path ?? `/${basename(location)}`;
  if (isUrl(index)) return new URL(index).origin + encodeURI(path);
  const parts = path.split('/').filter((part) => part !== '' && part !== '..');
  const candidates = parts.map((_, at) => join(dirname(index), ...parts.slice(at)));
  const found = candidates.find(
    (file) => file !== index && statSync(file, { throwIfNoEntry: false })?.isFile(),
  );
  if (found) return found;
  throw new TalcError({
    message: `${index} lists the sitemap ${location}, which is not beside it`,
    remedy: 'Save that file there too, or name the index by its URL.',
  });
}

async function loadText(source: string): Promise<string> {
  try {
    const bytes = isUrl(source) ? await download(source) : readFileSync(source);
    const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
    const plain = isGzip ? gunzipSync(bytes, { maxOutputLength: MAX_SITEMAP_BYTES }) : bytes;
    return decode(plain, source).text;
  } catch (error) {
    const reason =
      (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'there is no such file' : messageOf(error);
    throw new TalcError(
      { message: `${source} could not be read: ${reason}`, remedy: REMEDY },
      { cause: error },
    );
  }
}

async function download(url: string): Promise<Buffer> {
  const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT) });
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > MAX_SITEMAP_BYTES) throw new Error('it is larger than the 50 MiB that a sitemap may be');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
