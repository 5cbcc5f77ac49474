import { escapeHtml } from '../html/escape-html.js';
import { argumentOf, markdownSlot, openTag, wrongCall, type Call, type Output } from './shortcode.js';

interface Embed {
  /** The service, for the class and for the label of an embed with no title. */
  service: string;
  /** What the frame loads after the click. */
  player: URL;
  /** Where a reader goes when the frame does not work, as in a feed. */
  page: string;
  /** The frame's size, in CSS. */
  size: string;
}

const VIDEO_SIZE = 'aspect-ratio:16/9';
const POSTER_STYLE =
  'body{margin:0}a{position:absolute;inset:0;display:grid;place-content:center;gap:.4em;padding:1em;text-align:center;' +
  'background:#22252a;color:#fff;font:1rem system-ui,sans-serif;text-decoration:none;outline-offset:-6px}' +
  'b{font-size:2.5em}';

/**
 * The frame starts with a small page of our own: one link, to the player. Following it is the first request to
 * the other host. That takes no script and no stylesheet, so it works under any template.
 */
function clickToLoad(call: Call, { service, player, page, size }: Embed): Output {
  const title = argumentOf(call, 'title') ?? service;
  const link = openTag('a', { href: player.href });
  const label = `<b aria-hidden="true">&#9654;&#65038;</b>${escapeHtml(title)}<small>${escapeHtml(player.host)}</small>`;
  const frame = openTag('iframe', {
    title,
    srcdoc: `<style>${POSTER_STYLE}</style>${link}${label}</a>`,
    // A frame with no `src` would grant these to this site only, and not to the player.
    allow: ['autoplay', 'encrypted-media', 'fullscreen', 'picture-in-picture']
      .map((feature) => `${feature} ${player.origin}`)
      .join('; '),
    style: `display:block;width:100%;border:0;${size}`,
  });
  const classes = [
    'embed',
    call.name !== 'embed' && `embed-${service.toLowerCase()}`,
    argumentOf(call, 'class'),
  ];
  const figure = openTag('figure', { class: classes.filter(Boolean).join(' ') });
  const quote = call.body ? `<blockquote>${markdownSlot(call.body)}</blockquote>` : '';
  const linkText = argumentOf(call, 'title') ?? new URL(page).host.replace(/^www\./, '');
  const caption = `<figcaption>${openTag('a', { href: page })}${escapeHtml(linkText)}</a></figcaption>`;
  return { kind: 'html', html: `${figure}${quote}${frame}</iframe>${caption}</figure>` };
}

function withQuery(address: string, query: Record<string, string | undefined>): URL {
  const url = new URL(address);
  for (const [key, value] of Object.entries(query)) if (value) url.searchParams.set(key, value);
  return url;
}

/** People paste a whole address, or an id with a query, where the id belongs. */
function readId(written = ''): { id?: string; query: URLSearchParams } {
  const [path = '', ...rest] = written.split(/[?&#]/);
  const query = new URLSearchParams(rest.join('&'));
  const id = query.get('v') ?? path.split('/').findLast((part) => part !== '');
  return { id: id && /^[\w-]+$/.test(id) ? id : undefined, query };
}

export function youtube(call: Call): Output {
  const { id, query } = readId(argumentOf(call, 'id', 0));
  if (!id) throw wrongCall(call, "a video's id", 'VIDEO_ID');
  const start = argumentOf(call, 'start') ?? query.get('start') ?? query.get('t')?.replace(/s$/, '');
  const list = query.get('list') ?? undefined;
  const isOn = (name: string): boolean => argumentOf(call, name) === 'true';
  const player = withQuery(`https://www.youtube-nocookie.com/embed/${id}`, {
    autoplay: '1',
    start,
    end: argumentOf(call, 'end'),
    list,
    mute: isOn('mute') ? '1' : undefined,
    controls: argumentOf(call, 'controls') === 'false' ? '0' : undefined,
    ...(isOn('loop') && { loop: '1', playlist: id }),
  });
  const page = withQuery('https://www.youtube.com/watch', { v: id, t: start, list }).href;
  return clickToLoad(call, { service: 'YouTube', player, page, size: VIDEO_SIZE });
}

export function vimeo(call: Call): Output {
  const { id, query } = readId(argumentOf(call, 'id', 0));
  if (!id) throw wrongCall(call, "a video's id", 'VIDEO_ID');
  const unlistedKey = query.get('h') ?? undefined;
  const player = withQuery(`https://player.vimeo.com/video/${id}`, {
    h: unlistedKey,
    autoplay: '1',
    dnt: '1',
  });
  return clickToLoad(call, { service: 'Vimeo', player, page: `https://vimeo.com/${id}`, size: VIDEO_SIZE });
}

/** Hugo has `USER ID FILE`, Jekyll `USER/ID FILE` or `ID FILE`, and Zola a `url`. */
export function gist(call: Call): Output {
  const [first = '', second = '', third] = call.positional;
  const hasUserFirst = !first.includes('/') && /^[\da-f]+$/i.test(second);
  const named = ['user', 'id'].flatMap((name) => argumentOf(call, name) ?? []).join('/');
  const written = argumentOf(call, 'url') ?? (named || (hasUserFirst ? `${first}/${second}` : first));
  const path = written.replace(/^https:\/\/gist\.github\.com\//, '').replace(/\.js$/, '');
  if (!/^(?:[\w-]+\/)?[\da-f]+$/i.test(path)) throw wrongCall(call, "a user and a gist's id", 'USER GIST_ID');
  const page = `https://gist.github.com/${path}`;
  const file = argumentOf(call, 'file') ?? (hasUserFirst ? third : second);
  const player = withQuery(`${page}.pibb`, { file });
  return clickToLoad(call, { service: 'Gist', player, page, size: 'height:20rem' });
}

export function tweet(call: Call): Output {
  const { id } = readId(
    argumentOf(call, 'id') ?? call.positional.find((each) => /(^|\/)\d+(\W|$)/.test(each)),
  );
  if (!id || !/^\d+$/.test(id)) throw wrongCall(call, "a post's id", 'user="NAME" id="NUMBER"');
  const user = encodeURIComponent(argumentOf(call, 'user') ?? 'i');
  const player = withQuery('https://platform.twitter.com/embed/Tweet.html', { id, dnt: 'true' });
  const page = `https://x.com/${user}/status/${id}`;
  return clickToLoad(call, { service: 'X', player, page, size: 'max-width:550px;height:20rem' });
}

export function instagram(call: Call): Output {
  const { id } = readId(argumentOf(call, 'id', 0));
  if (!id) throw wrongCall(call, "a post's id", 'POST_ID');
  const page = `https://www.instagram.com/p/${id}/`;
  const player = new URL('embed/', page);
  return clickToLoad(call, { service: 'Instagram', player, page, size: 'max-width:540px;aspect-ratio:4/5' });
}

export function embed(call: Call): Output {
  const address = (argumentOf(call, 'src', 0) ?? '').replace(/^\/\//, 'https://');
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) {
    throw wrongCall(
      call,
      'an address that starts with https:// or http://',
      'src="https://example.com/player"',
    );
  }
  const player = new URL(address);
  const pixels = (name: string): number => Number(/^(\d+)(?:px)?$/.exec(argumentOf(call, name) ?? '')?.[1]);
  const width = pixels('width');
  const height = pixels('height');
  const size = !height ? VIDEO_SIZE : width ? `aspect-ratio:${width}/${height}` : `height:${height}px`;
  return clickToLoad(call, { service: player.host, player, page: player.href, size });
}
