import type { Config } from '../../config/config.js';
import { isoInstant } from '../../content/time-zone.js';
import { digest } from '../../fs/digest.js';
import { applyEdits, readHtml, type Edit } from '../../html/read-html.js';
import { withoutHeadingAnchors } from '../../markdown/heading-anchor.js';
import { postLanguage, siteLanguage } from '../../theme/language.js';
import { authorsOf, descriptionOf, feedIdOf } from '../../theme/post-fields.js';
import { EXTERNAL } from '../../html/external-url.js';
import { contextAt, urlOf } from '../address.js';
import { sharePicture } from '../pages/pictures.js';
import type { RenderedPost } from '../site.js';

/** A dated post, as a feed of any format shows it. */
export interface FeedEntry {
  id: string;
  url: string;
  title: string;
  summary: string;
  published: string;
  updated: string;
  authors: string[];
  tags: string[];
  /** Set when it is not the site's. */
  language?: string;
  image?: string;
  /** Made when asked for and not kept, as the feeds of a site's tags can hold all of its text. */
  html(): string;
}

const FOOTNOTE_ID = /^(user-content-fn(ref)?-|footnote-label$|fn(ref)?[:-]?\d)/;

export function feedEntry(config: Config, root: string, rendered: RenderedPost): FeedEntry {
  const { post, path, body, content, dates } = rendered;
  const published = dates.publish_date ? isoInstant(dates.publish_date) : '';
  const id = entryId(root, rendered);
  const language = postLanguage(post, config);
  return {
    id,
    url: root + urlOf(path),
    title: post.title,
    summary: descriptionOf(post) ?? body.outline.excerpt,
    published,
    updated: dates.update_date ? isoInstant(dates.update_date) : published,
    authors: authorsOf(post),
    tags: post.tags,
    language: language === siteLanguage(config) ? undefined : language,
    image: sharePicture(config, rendered)?.url,
    html: () => {
      // The links beside headings mean nothing in a feed reader.
      const html = withoutHeadingAnchors(content(contextAt(root)).html);
      return body.outline.ids.some((each) => FOOTNOTE_ID.test(each)) ? withOwnFootnoteIds(html, id) : html;
    },
  };
}

function entryId(root: string, { post, path, feedId }: RenderedPost): string {
  const own = feedIdOf(post);
  if (own !== undefined) return own.startsWith('/') ? root + own.slice(1) : own;
  if (feedId !== undefined) return EXTERNAL.test(feedId) ? feedId : root + feedId;
  return root + urlOf(path);
}

/** A feed reader shows many entries on one page. */
function withOwnFootnoteIds(html: string, entry: string): string {
  const suffix = `-${Buffer.from(digest(entry), 'base64').toString('hex', 0, 4)}`;
  const edits: Edit[] = [];
  readHtml(html, {
    open(tag) {
      for (const { name, value, end } of tag.attributes) {
        const isId = name === 'id' || name === 'aria-describedby';
        const id = name === 'href' && value.startsWith('#') ? value.slice(1) : isId ? value : '';
        if (FOOTNOTE_ID.test(id)) edits.push({ start: end, end, text: suffix });
      }
    },
  });
  return applyEdits(html, edits);
}
