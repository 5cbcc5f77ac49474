import { decodeHTMLStrict } from 'entities';
import { Parser } from 'htmlparser2';
import { escapeHtml } from '../../html/escape-html.js';

export interface Attachment {
  id: string;
  url: string;
  pageUrl: string;
  alt: string;
  /** HTML. */
  caption: string;
  order: number;
}

interface Context {
  attachments: Map<string, Attachment>;
  /** The files that were uploaded to this post. */
  attached: Attachment[];
  losses: string[];
}

interface Shortcode {
  name: string;
  named: Record<string, string | undefined>;
  /** The first value without a name. */
  first?: string;
  body?: string;
}

/** Gives HTML, or undefined to leave the shortcode as text. */
type Expand = (shortcode: Shortcode, context: Context) => string | undefined;

const TAG = /\[(\[?)([a-z][\w-]*)((?:[\s=](?:[^[\]"]|"[^"\n]*"){0,2000}?)?)(\/?)\](\]?)/gi;
const ARGUMENT = /(?:([\w-]+)\s*=\s*)?(?:["“”]([^"“”″]*)["“”″]|'([^']*)'|(\S+))/g;
const LANGUAGES = 'bash|shell|cpp|csharp|css|diff|html|java|javascript|js|perl|php|python|ruby|scala|sql|xml';

const EXPANSIONS: [names: RegExp, expand: Expand][] = [
  [/^(code|sourcecode|source|cc)$/, (code) => codeBlock(code.body, code.named.language ?? code.named.lang)],
  [new RegExp(`^(${LANGUAGES})$`), ({ body, name }) => codeBlock(body, name)],
  [/^(wp_)?caption$/, caption],
  [/^(gallery|slideshow)$/, gallery],
  [/^(audio|video)$/, player],
  [/^playlist$/, playlist],
  [
    /^(embed|youtube|vimeo|gist|tweet|instagram|soundcloud|spotify|dailymotion|ted|wpvideo|videopress)$/,
    embed,
  ],
  [/^(googlemaps|googleapps|iframe)$/, frame],
  [/^latex$/, ({ body }) => body && formula(body)],
  [/^(footnote|efn_note|mfn)$/, inlineFootnote],
  [/^(contact-form|contact-form-7|contact-field|wpforms|gravityform|ninja_forms?|mc4wp_form)$/, form],
  [/^(jetpack_subscription_form|blog_subscription_form)$/, () => ''],
  // Page builders wrap ordinary HTML in rows and columns.
  [/^(et_pb|vc|fusion)_/, pageBuilder],
];

/** Turns WordPress's shortcodes into HTML. One that a plugin defined stays as text, and is reported. */
export function expandShortcodes(html: string, context: Context, depth = 0): string {
  if (!html.includes('[') && !html.includes('$latex')) return html;
  const codeAt = findCode(html);
  const neverClosed = new Set<string>();
  const withFormulas = (start: number, end: number): string =>
    html
      .slice(start, end)
      .replace(/\$latex[ =]([^$]+)\$/g, (all, tex: string, at: number) =>
        codeAt(start + at) ? all : formula(tex),
      );
  let result = '';
  let taken = 0;

  for (const match of html.matchAll(TAG)) {
    const [tag, openEscape, name = '', written = '', slash, closeEscape = ''] = match;
    const code = codeAt(match.index);
    // Writers put [code] inside <pre> to keep the editor away from it. Any other shortcode there is an example.
    if (match.index < taken || code === 'code' || (code && !/^(source)?code$/.test(name))) continue;
    const bodyStart = match.index + tag.length - closeEscape.length;
    const endTag = `[/${name}]`;
    const bodyEnd = slash || neverClosed.has(name) ? -1 : html.indexOf(endTag, bodyStart);
    if (bodyEnd === -1 && !slash) neverClosed.add(name);
    const expand = EXPANSIONS.find(([names]) => names.test(name.toLowerCase()))?.[1];
    if (!expand) {
      if (!openEscape && (bodyEnd !== -1 || /^\s+[\w-]+=/.test(written) || /^[a-z]+_[a-z_]+$/.test(name)))
        context.losses.push(`the [${name}] shortcode, which stays as text`);
      continue;
    }

    const inner = bodyEnd === -1 ? undefined : html.slice(bodyStart, bodyEnd);
    const isPaired = inner !== undefined && (/code|^vc_/.test(name) || !inner.includes(`[${name} `));
    const end = isPaired ? bodyEnd + endTag.length : bodyStart;
    const isEscaped = openEscape && html[end] === ']';
    const shortcode = {
      name: name.toLowerCase(),
      ...readArguments(written),
      body: isPaired ? inner : undefined,
    };
    let replacement = isEscaped ? html.slice(match.index + 1, end) : expand(shortcode, context);
    if (replacement === undefined) continue;
    if (!isEscaped && isPaired && depth < 20) replacement = expandShortcodes(replacement, context, depth + 1);
    result += withFormulas(taken, match.index) + (isEscaped ? '' : openEscape) + replacement;
    taken = isEscaped ? end + 1 : end;
  }
  return (result + withFormulas(taken, html.length)).replace(/\[\/(et_pb|vc|fusion)_\w+\]/g, '');
}

/** Tells whether an offset is in `<pre>` or `<code>`. */
function findCode(html: string): (offset: number) => string | undefined {
  const ranges: { name: string; start: number; end: number }[] = [];
  const open: typeof ranges = [];
  const parser = new Parser({
    onopentag(name) {
      if (name !== 'pre' && name !== 'code') return;
      const range = { name, start: parser.startIndex, end: html.length };
      ranges.push(range);
      open.push(range);
    },
    onclosetag(name) {
      const range = name === 'pre' || name === 'code' ? open.pop() : undefined;
      if (range) range.end = parser.endIndex;
    },
  });
  if (html.includes('<pre') || html.includes('<code')) parser.end(html);
  return (offset) => ranges.findLast(({ start, end }) => start < offset && offset < end)?.name;
}

function readArguments(written: string): Pick<Shortcode, 'named' | 'first'> {
  const named: Shortcode['named'] = {};
  const text = written.replace(/^=/, '').replace(/&(quot|#822[01]|#8243);/g, '"');
  let first: string | undefined;
  for (const [all, name, double, single, bare] of text.matchAll(ARGUMENT)) {
    const value = decodeHTMLStrict(double ?? single ?? bare ?? '');
    if (name) named[name.toLowerCase()] = value;
    else first ??= all.startsWith('http') ? decodeHTMLStrict(all) : value;
  }
  return { named, first };
}

/** The editor stores the code with entities or without; code with a bare `<` has none. */
function codeBlock(body: string | undefined, language = ''): string | undefined {
  if (body === undefined) return undefined;
  const code = escapeHtml(body.includes('<') ? body : decodeHTMLStrict(body)).replace(/^\n+/, '');
  return `<pre><code class="language-${escapeHtml(language)}">${code}</code></pre>`;
}

/** The converter takes the text after the image for the caption. */
function caption({ named, body }: Shortcode): string | undefined {
  const text = named.caption ? `<figcaption>${named.caption}</figcaption>` : '';
  return body && `<figure class="wp-caption">${body}${text}</figure>`;
}

function chosen({ name, named }: Shortcode, { attachments, attached, losses }: Context): Attachment[] {
  const idsIn = (list = ''): string[] => list.match(/\d+/g) ?? [];
  const ids = idsIn(named.ids ?? named.include);
  const found =
    ids.length > 0
      ? ids.flatMap((id) => attachments.get(id) ?? [])
      : attached.filter(({ id }) => !idsIn(named.exclude).includes(id)).toSorted((a, b) => a.order - b.order);
  if (found.length < Math.max(ids.length, 1)) losses.push(`files of a ${name} that are not in the export`);
  return found;
}

function gallery(shortcode: Shortcode, context: Context): string {
  const figures = chosen(shortcode, context)
    .filter(({ url }) => !/\.(mp[34]|m4[av]|mov|ogg|wav|webm|pdf|zip|docx?)$/i.test(url))
    .map(
      ({ url, alt, caption: text }) =>
        `<figure><img src="${escapeHtml(url)}" alt="${escapeHtml(alt)}"><figcaption>${text}</figcaption></figure>`,
    );
  return `<figure class="wp-block-gallery">${figures.join('')}</figure>`;
}

function playlist(shortcode: Shortcode, context: Context): string {
  const tag = shortcode.named.type === 'video' ? 'video' : 'audio';
  return chosen(shortcode, context)
    .map(({ url }) => `<p><${tag} src="${escapeHtml(url)}"></${tag}></p>`)
    .join('');
}

function player({ name, named, first }: Shortcode): string | undefined {
  const formats = ['src', 'mp4', 'm4v', 'webm', 'ogv', 'mov', 'mp3', 'm4a', 'ogg', 'wav', 'flac'];
  const url = formats.map((key) => named[key]).find(Boolean) ?? (first?.includes('/') ? first : undefined);
  const poster = named.poster ? ` poster="${escapeHtml(named.poster)}"` : '';
  return url && `<p><${name} src="${escapeHtml(url)}"${poster}></${name}></p>`;
}

const PAGE_OF_ID: Record<string, string> = {
  youtube: 'https://www.youtube.com/watch?v=',
  vimeo: 'https://vimeo.com/',
  gist: 'https://gist.github.com/',
  tweet: 'https://twitter.com/i/status/',
  dailymotion: 'https://www.dailymotion.com/video/',
  ted: 'https://www.ted.com/talks/',
  wpvideo: 'https://videopress.com/v/',
  videopress: 'https://videopress.com/v/',
};

function embed({ name, named, first, body }: Shortcode): string | undefined {
  const given = decodeHTMLStrict(body?.trim() ?? '') || (named.url ?? named.id ?? first ?? '');
  const page = /^[\w/-]+$/.test(given) ? PAGE_OF_ID[name] : undefined;
  const url = page ? page + given : given;
  return /^(https?:)?\/\//.test(url) ? `<p>${escapeHtml(url)}</p>` : undefined;
}

function frame({ named, first }: Shortcode): string | undefined {
  const url = named.src ?? first;
  return url?.includes('//') ? `<iframe src="${escapeHtml(url)}"></iframe>` : undefined;
}

/** Jetpack takes a size and colours after the formula, as in `&s=2`. */
function formula(tex: string): string {
  const text = decodeHTMLStrict(tex).replace(/(&(s|bg|fg)=[\w-]+)+\s*$/, '');
  return `<code data-talc="math">${escapeHtml(text.trim())}</code>`;
}

function inlineFootnote({ body }: Shortcode): string | undefined {
  return body && `<span data-talc="inline-footnote">${body}</span>`;
}

/** Its settings go too: they name the address that gets the mail. */
function form(_: Shortcode, { losses }: Context): string {
  losses.push('a form');
  return '';
}

function pageBuilder({ name, named, body }: Shortcode, { attachments, losses }: Context): string {
  const image = /_image$/.test(name) ? (named.src ?? attachments.get(named.image ?? '')?.url) : undefined;
  if (image) return `<p><img src="${escapeHtml(image)}" alt="${escapeHtml(named.alt ?? '')}"></p>`;
  if (!/_(section|row|column|text|container|inner|separator|divider|space)$/.test(name))
    losses.push(`the layout and settings of [${name}]`);
  const heading = named.title ?? named.text;
  return `<div>${heading ? `<p>${escapeHtml(heading)}</p>` : ''}${body ?? ''}</div>`;
}
