import { posix } from 'node:path';
import { TalcError } from '../diagnostics/problem.js';
import { isUnder, joinInside } from '../fs/paths.js';
import { escapeHtml } from '../html/escape-html.js';
import { basePath, type PostContext } from './context.js';
import { embed, gist, instagram, tweet, vimeo, youtube } from './embeds.js';
import { findPosts } from './find-post.js';
import { MASK, maskCode } from './mask-code.js';
import {
  argumentOf,
  markdownSlot,
  openTag,
  wrongCall,
  type Call,
  type Output,
  type Shortcode,
} from './shortcode.js';

/** An argument that is Markdown. HTML in it stays text. */
function inlineMarkdown(text: string): string {
  const masked = maskCode(text);
  return markdownSlot(
    text.replace(/(?<!\\)</g, (sign, offset: number) => (masked[offset] === MASK ? sign : '&lt;')),
  );
}

/** A link around some HTML. An address that would run a script makes none. */
function linked(html: string, attributes: Record<string, string | undefined>): string {
  const { href } = attributes;
  const scheme = href && URL.canParse(href) ? new URL(href).protocol : '';
  const isSafe = href && !['javascript:', 'vbscript:', 'data:'].includes(scheme);
  return isSafe ? `${openTag('a', attributes)}${html}</a>` : html;
}

function figure(call: Call): Output {
  const get = (name: string): string | undefined => argumentOf(call, name);
  const { body } = call;
  const src = argumentOf(call, 'src', body ? undefined : 0);
  if (!src && !body) throw wrongCall(call, 'an image', 'src="photo.jpg"');
  const caption = get('caption');
  const plainCaption = caption?.replace(/\[([^[\]]*)\]\([^()]*\)/g, '$1').replace(/[*`]/g, '');
  const alt = call.named.get('alt')?.toString() ?? plainCaption;
  const image = openTag('img', {
    src,
    alt,
    width: get('width'),
    height: get('height'),
    loading: get('loading'),
  });

  const title = get('title');
  const credit = get('attr');
  const words = [
    caption && inlineMarkdown(caption),
    credit && linked(inlineMarkdown(credit), { href: get('attrlink') }),
  ].filter(Boolean);
  const captionHtml =
    (title ? `<h4>${escapeHtml(title)}</h4>` : '') +
    (words.length > 0 ? `<p>${words.join(' ')}</p>` : '') +
    (src && body ? markdownSlot(body) : '');
  // With no `src`, the body is what the figure shows, as in the jekyll-figure plugin.
  const content = src
    ? linked(image, { href: get('link'), target: get('target'), rel: get('rel') })
    : markdownSlot(body ?? '');
  const html =
    openTag('figure', { class: get('class') }) +
    content +
    (captionHtml && `<figcaption>${captionHtml}</figcaption>`);
  return { kind: 'html', html: `${html}</figure>` };
}

function gallery(call: Call): Output {
  if (!call.body) throw wrongCall(call, 'images between two tags', '>}} ![A cat](cat.jpg) {{< /gallery');
  const columns = Number(/^[1-9]$/.exec(argumentOf(call, 'columns') ?? '')?.[0] ?? 3);
  // At most that many columns, and fewer on a narrow screen.
  const tracks = `repeat(auto-fit,minmax(max(8rem,100%/${columns} - .5rem),1fr))`;
  const style = `display:grid;gap:.5rem;grid-template-columns:${tracks}`;
  const items = `${openTag('div', { class: 'gallery-items', style })}${markdownSlot(call.body)}</div>`;
  const caption = argumentOf(call, 'caption');
  const captionHtml = caption ? `<figcaption>${inlineMarkdown(caption)}</figcaption>` : '';
  return { kind: 'html', html: `<figure class="gallery">${items}${captionHtml}</figure>`, splitsBody: true };
}

function details(call: Call): Output {
  const isOpen = !['false', undefined].includes(argumentOf(call, 'open', 1));
  const tag = openTag('details', {
    open: isOpen ? '' : undefined,
    class: argumentOf(call, 'class'),
    name: argumentOf(call, 'name'),
    title: argumentOf(call, 'title'),
  });
  const summary = argumentOf(call, 'summary', 0) ?? argumentOf(call, 'title') ?? 'Details';
  const html = `${tag}<summary>${inlineMarkdown(summary)}</summary>${markdownSlot(call.body ?? '')}</details>`;
  return { kind: 'html', html };
}

function highlight(call: Call): Output {
  if (call.body === undefined) throw wrongCall(call, 'a closing tag', 'go >}} … {{< /highlight');
  const options = argumentOf(call, 'options', 1) ?? '';
  return {
    kind: 'code',
    code: call.body,
    language: argumentOf(call, 'lang', 0) ?? '',
    markedLines: /hl_lines=["[]?([\d -]+)/i.exec(options)?.[1]?.trim().split(/ +/).join(','),
    isInline: /hl_inline=true/i.test(options),
  };
}

/** The address of a post, by its file. A wrong one is a broken link, which like any other is only a warning. */
function ref(call: Call, context: PostContext): Output {
  const written = argumentOf(call, 'path', 0);
  if (!written) throw wrongCall(call, "a post's file", '"soup.md"');
  const [path = '', ...rest] = written.split('#');
  const fragment = rest.map((part) => `#${part}`).join('');
  const matches = path === '' ? [context] : findPosts(context.site, context, path);
  const url = matches.length === 1 ? matches[0]?.url : sectionUrl(path, context);
  if (url !== undefined) return { kind: 'text', text: basePath(context.site) + url + fragment };
  context.warn(
    matches.length === 0
      ? {
          message: `${call.name} "${written}" names no published post`,
          remedy: 'Correct the path, or publish that post.',
        }
      : {
          message: `${call.name} "${written}" fits ${matches.map(({ post }) => post.path).join(' and ')}`,
          remedy: 'Give its folder too.',
        },
  );
  return { kind: 'text', text: written.replaceAll(' ', '%20') };
}

/** Hugo gives a folder of posts, and the top folder, a page too. */
function sectionUrl(path: string, { site }: PostContext): string | undefined {
  const name = posix.join('.', path.replace(/(^|\/)_index(\.md)?$/, '')).replace(/\/$/, '');
  const folder = joinInside(site.config.published, name);
  if (!folder || !site.posts.some(({ post }) => isUnder(folder, post.path))) return undefined;
  return name === '.' ? '/' : `/${encodeURI(name.toLowerCase().replaceAll(' ', '-'))}/`;
}

function param(call: Call, { post, site }: PostContext): Output {
  const name = argumentOf(call, 'name', 0);
  if (!name) throw wrongCall(call, 'a key', 'author');
  const { config, toolConfig } = site;
  const scopes = [post.metadata, post.metadata.params, config.variables, toolConfig.params, config.site];
  const value = scopes
    .map((scope) => name.split('.').reduce(memberInAnyCase, scope))
    .find((each) => each != null);
  const parts: unknown[] = [value].flat();
  if (parts.every((part) => ['string', 'number', 'boolean'].includes(typeof part))) {
    return { kind: 'text', text: parts.join(', ') };
  }
  throw new TalcError({
    message: `the shortcode "param" finds no text for "${name}"`,
    remedy: "Add that key to the post's metadata, or to variables in the config.",
  });
}

function memberInAnyCase(value: unknown, name: string): unknown {
  if (typeof value !== 'object' || !value) return undefined;
  return Object.entries(value).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}

export const BUILT_IN: ReadonlyMap<string, Shortcode> = new Map(
  Object.entries<Shortcode>({
    comment: () => ({ kind: 'text', text: '' }),
    details,
    embed,
    figure,
    gallery,
    gist,
    highlight,
    instagram,
    instagram_simple: instagram,
    param,
    ref,
    relref: ref,
    tweet,
    twitter: tweet,
    twitter_simple: tweet,
    vimeo,
    vimeo_simple: vimeo,
    x: tweet,
    x_simple: tweet,
    youtube,
  }),
);
