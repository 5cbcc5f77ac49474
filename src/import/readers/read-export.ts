import { lineAt, messageOf, TalcError } from '../../diagnostics/problem.js';
import type { ExportedBlog } from '../exported-blog.js';
import type { JsonRecord } from '../source/json.js';
import type { ExportFile } from '../source/open-export.js';
import { readDocument, readUtf8, refuseLargeDocuments } from '../source/read-document.js';
import { readXml, type XmlElement } from '../source/read-xml.js';
import { readFeeds } from './feed.js';
import { ghostTables, readGhost } from './ghost.js';
import { mayBeMediumPost, readMedium } from './medium.js';
import { isSubstackIndex, readSubstack } from './substack.js';
import { isWordPress, keepsWordPressElement, readWordPress } from './wordpress.js';

export interface SiteUrls {
  /** The old site's address, where the user gave it. */
  old?: string;
  /** `site.url`: the best guess for an export that does not name its site, since most blogs keep their domain. */
  new?: string;
}

const HEAD_BYTES = 16 * 1024;

/** Tells from the files' content which platform made them, and reads them. `name` is for errors. */
export async function readExport(files: ExportFile[], name: string, urls: SiteUrls): Promise<ExportedBlog> {
  const { xml, json } = await findDocuments(files);
  refuseLargeDocuments([...xml, ...json]);
  const roots: XmlElement[] = [];
  for (const file of xml) roots.push(readXml(await readUtf8(file), file.name, keepsWordPressElement));
  const tables: JsonRecord[] = [];
  for (const file of json) {
    const found = ghostTables(parseJson(await readDocument(file), file.name));
    if (found) tables.push(found);
  }
  const [wordPress, feeds] = [roots.filter(isWordPress), roots.filter((root) => !isWordPress(root))];

  const blogs = [
    wordPress.length > 0 && readWordPress(wordPress, urls.old),
    feeds.length > 0 && readFeeds(feeds, urls.old),
    tables.length > 0 && readGhost(tables, urls.old, urls.new),
    files.some(isSubstackIndex)
      ? await readSubstack(files, urls.old, urls.new)
      : await readMedium(files.filter(mayBeMediumPost)),
  ].filter((blog) => typeof blog === 'object');
  const [blog, other] = blogs;
  if (!blog) {
    throw new TalcError({
      file: name,
      message: 'is not an export that Talc knows',
      remedy: "Give WordPress's XML, Ghost's JSON, Substack's or Medium's zip, or an RSS or Atom file.",
    });
  }
  if (other) {
    throw new TalcError({
      file: name,
      message: `holds exports from both ${blog.platform} and ${other.platform}`,
      remedy: 'Import one after the other.',
    });
  }
  return blog;
}

/** A file that stands alone may have any name. In a folder or zip only likely names are opened. */
async function findDocuments(files: ExportFile[]): Promise<{ xml: ExportFile[]; json: ExportFile[] }> {
  const xml: ExportFile[] = [];
  const json: ExportFile[] = [];
  for (const file of files) {
    if (files.length > 1 && !/\.(xml|wxr|rss|atom|rdf|json)$/i.test(file.name)) continue;
    if (/(^|\/)(themes|plugins|node_modules)\//.test(file.name)) continue;
    // Without its zero bytes, UTF-16 reads as ASCII.
    const head = (await file.read(HEAD_BYTES)).toString('latin1').replaceAll('\0', '');
    if (/^[^<]{0,4}\s*\{/.test(head) && /"(db|meta|posts|pages)"\s*:/.test(head)) json.push(file);
    else if (/<(rss|(\w+:)?feed|rdf:RDF)[\s>]/.test(head) && !/^[^<]*<(!doctype html|html)/i.test(head))
      xml.push(file);
  }
  return { xml, json };
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the file, which may hold a key or an address at that place.
    const position = Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? text.length);
    const line = lineAt(text, position);
    throw new TalcError({ file, line, message: 'is not valid JSON', remedy: 'Export it again.' });
  }
}
