import type { Config } from '../../config/config.js';
import { globToRegExp } from '../../config/to-pattern.js';
import { decodePath, localUrl, siteRoot, splitUrl } from '../address.js';

/** Whether `check.ignore` names a link: as it is written, or by its path alone. */
export function isIgnored(config: Config, url: string): boolean {
  const patterns = config.check.ignore;
  if (patterns.length === 0) return false;
  const local = localUrl(url, siteRoot(config)) ?? url;
  const spellings = [url, splitUrl(url)[0], decodePath(splitUrl(local)[0])];
  return patterns.some((pattern) => spellings.some((spelling) => matches(pattern, spelling)));
}

function matches(pattern: string | RegExp, url: string): boolean {
  if (typeof pattern !== 'string') return url.search(pattern) !== -1;
  const isFolder = pattern.endsWith('/') && url.startsWith(pattern);
  return url === pattern || isFolder || globToRegExp(pattern).test(url);
}
