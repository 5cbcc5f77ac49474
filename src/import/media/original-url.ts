import { decodePercents, parseWebUrl } from '../urls.js';

/**
 * Platforms put a scaled copy into a post. This gives the address of the original, as far as the copy's address
 * tells it. `uploads` are known to be originals, whatever their names.
 */
export function originalUrl(address: string, uploads: Set<string> = new Set()): string {
  const url = parseWebUrl(address);
  if (!url) return address;
  const { hostname, pathname } = url;
  url.hash = '';

  const fetched = /^\/image\/fetch\/(?:[^/]+\/)*?(https?(?::|%3A).*)$/i.exec(pathname)?.[1];
  if (fetched && /(^|\.)substack(cdn)?\.com$/.test(hostname))
    return originalUrl(decodePercents(fetched), uploads);
  // Substack has moved its early uploads.
  if (/^bucketeer-.*\.s3\.amazonaws\.com$/.test(hostname) && pathname.startsWith('/public/images/'))
    return `https://substack-post-media.s3.amazonaws.com${pathname}`;
  if (/^i\d\.wp\.com$/.test(hostname)) return originalUrl(`https:/${pathname}`, uploads);
  if (/^(cdn-images-\d|miro)\.medium\.com$/.test(hostname))
    return `https://miro.medium.com/${pathname.split('/').at(-1)}`;
  if (/(\.bp\.blogspot|\.googleusercontent)\.com$/.test(hostname))
    return (
      url.origin +
      pathname.replace(/\/[swh]\d+(-[\w-]+)?\/(?=[^/]+$)/, '/s0/').replace(/=[swh]\d+[\w-]*$/, '=s0')
    );
  if (pathname.includes('/content/images/'))
    return url.origin + pathname.replace(/\/size\/[wh]\d+(h\d+)?(\/format\/\w+)?\//, '/');
  if (!isWordPressUpload(url)) return url.href;
  const plain = url.origin + pathname;
  return uploads.has(plain) ? plain : plain.replace(/-\d+x\d+(?=\.\w+$)/, '');
}

function isWordPressUpload({ hostname, pathname }: URL): boolean {
  return hostname.endsWith('.files.wordpress.com') || /\/(wp-content|uploads|files\/\d{4})\//.test(pathname);
}

/** Whether a platform keeps the file for the blog, so that it goes when the account does. */
export function isPlatformUpload(url: URL): boolean {
  const hosts =
    /(\.files\.wordpress|^i\d\.wp|^substackcdn|^substack-post-media\.s3\.amazonaws|\.bp\.blogspot|^blogger\.googleusercontent|^(cdn-images-\d|miro)\.medium)\.com$/;
  return hosts.test(url.hostname);
}
