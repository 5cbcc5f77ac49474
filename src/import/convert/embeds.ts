import { hostOf, parseWebUrl } from '../urls.js';

/** Something that one of the built-in shortcodes shows. */
export interface KnownEmbed {
  name: 'youtube' | 'vimeo' | 'tweet' | 'instagram' | 'gist';
  /** The shortcode's arguments: a list if they go by position. */
  values: string[] | Record<string, string>;
  /** Where a reader can see it. */
  page: string;
  /** For an `<iframe>`, where the provider has one that needs no script. */
  frame?: string;
}

/** Takes the address of the page or of the player. */
export function recogniseEmbed(address: string): KnownEmbed | undefined {
  const url = parseWebUrl(address, 'https://relative.invalid');
  if (!url) return undefined;
  const place = hostOf(url).replace(/^(m|mobile)\./, '') + url.pathname;
  const wrapped =
    place.startsWith('cdn.embedly.com/') && (url.searchParams.get('url') ?? url.searchParams.get('src'));
  return wrapped ? recogniseEmbed(wrapped) : (youTube(place, url) ?? vimeo(place, url) ?? social(place, url));
}

function youTube(place: string, { searchParams }: URL): KnownEmbed | undefined {
  const id =
    /^(?:youtu\.be|youtube(?:-nocookie)?\.com\/(?:embed|v|shorts|live))\/([\w-]+)/.exec(place)?.[1] ??
    (place === 'youtube.com/watch' ? /^[\w-]+/.exec(searchParams.get('v') ?? '')?.[0] : undefined);
  if (!id || id === 'videoseries') return undefined;
  const time = searchParams.get('start') ?? searchParams.get('t') ?? '';
  const [, hours = 0, minutes = 0, seconds = 0] = /^(?:(\d+)h)?(?:(\d+)m)?(?:(\d+)s?)?$/.exec(time) ?? [];
  const start = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds);
  return {
    name: 'youtube',
    values: start > 0 ? { id, start: String(start) } : [id],
    page: `https://www.youtube.com/watch?v=${id}`,
    frame: `https://www.youtube-nocookie.com/embed/${id}${start > 0 ? `?start=${start}` : ''}`,
  };
}

function vimeo(place: string, { searchParams }: URL): KnownEmbed | undefined {
  const id = /^(?:player\.vimeo\.com\/video|vimeo\.com)\/(\d+)\/?$/.exec(place)?.[1];
  // An unlisted video plays only with its hash, which the shortcode does not take.
  if (!id || searchParams.has('h')) return undefined;
  return {
    name: 'vimeo',
    values: [id],
    page: `https://vimeo.com/${id}`,
    frame: `https://player.vimeo.com/video/${id}`,
  };
}

function social(place: string, { searchParams }: URL): KnownEmbed | undefined {
  const [, user, id] = /^(?:twitter|x)\.com\/(\w+)\/status(?:es)?\/(\d+)/.exec(place) ?? [];
  if (user && id)
    return { name: 'tweet', values: { user, id }, page: `https://twitter.com/${user}/status/${id}` };
  const photo = /^instagram\.com\/(?:p|reel)\/([\w-]+)/.exec(place)?.[1];
  if (photo) return { name: 'instagram', values: [photo], page: `https://www.instagram.com/p/${photo}/` };
  const [, owner, gist] = /^gist\.github\.com\/([\w-]+)\/([\da-f]+)(?:\.js|\/)?$/.exec(place) ?? [];
  if (!owner || !gist) return undefined;
  const file = /^[\w.-]+$/.exec(searchParams.get('file') ?? '')?.[0];
  return {
    name: 'gist',
    values: [owner, gist, ...(file ? [file] : [])],
    page: `https://gist.github.com/${owner}/${gist}`,
  };
}
