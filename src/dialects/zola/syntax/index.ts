import { posix } from 'node:path';
import { basePath, type PostContext, type SiteContext } from '../../../shortcodes/context.js';
import { expandShortcodes } from '../../../shortcodes/expand-shortcodes.js';
import { findPostAt } from '../../../shortcodes/find-post.js';
import { maskCode } from '../../../shortcodes/mask-code.js';
import { findTags, type Tag } from '../../../shortcodes/parse-shortcodes.js';
import { ShortcodeLibrary, type TemplateFolder } from '../../../shortcodes/shortcode-library.js';
import type { SourceText } from '../../../shortcodes/source-text.js';
import type { Syntax } from '../../../shortcodes/syntax.js';
import { findCalls } from './find-calls.js';

type Keywords = Record<string, unknown>;

/** The destination of a link or of a link's definition that names a post's file, as `@/blog/soup.md` does. */
const INTERNAL_LINK = /(?<=\]\(<?|\]: {0,4}<?)@\/([^\s#()<>]+)/g;

/** Tera is close enough to Jinja for simple shortcodes, given its commonest filters and variables. */
const TERA_SHORTCODES: TemplateFolder = {
  folder: 'templates/shortcodes',
  foreign: {
    filters: {
      default: (value, keywords) => value ?? (keywords as Keywords | undefined)?.value,
      replace: (value, keywords) => {
        const { from, to } = (keywords ?? {}) as Keywords;
        return typeof value === 'string' ? value.split(String(from)).join(String(to)) : value;
      },
      split: (value, keywords) => String(value).split(String((keywords as Keywords | undefined)?.pat)),
    },
    variables: ({ site, post, url }) => ({
      config: { ...site.toolConfig, base_url: basePath(site) },
      page: { ...post.metadata, title: post.title, path: url, permalink: basePath(site) + url },
      get_url: ({ path }: Keywords) => basePath(site) + addressOf(site, String(path)),
    }),
  },
};

export function createSyntax(site: SiteContext): Syntax {
  const library = new ShortcodeLibrary(site, [TERA_SHORTCODES]);
  const findAllTags = (text: string): Tag[] =>
    [...findCalls(text), ...findTags(text)].sort((a, b) => a.start - b.start);
  return {
    markers: ['{{', '{%', '@/'],
    async expand(source, context) {
      const expanded = await expandShortcodes(source, context, { library, findTags: findAllTags });
      return resolveInternalLinks(expanded, context);
    },
  };
}

function resolveInternalLinks(source: SourceText, { site }: PostContext): SourceText {
  if (!source.text.includes('@/')) return source;
  const links = [...maskCode(source.text).matchAll(INTERNAL_LINK)];
  return source.replace(
    links.map(({ 0: link, index }) => ({
      start: index,
      end: index + link.length,
      text: basePath(site) + addressOf(site, link),
    })),
  );
}

/** A file that is no post keeps its name, so the link is reported as any other broken one is. */
function addressOf(site: SiteContext, path: string): string {
  if (!path.startsWith('@/')) return posix.join('/', path);
  const name = path.slice('@/'.length);
  const found = findPostAt(site, posix.join('content', name));
  return found?.url ?? posix.join('/', name.replace(/_index\.md$/, ''));
}
