import { posix } from 'node:path';
import type { Config } from '../../config/config.js';
import { faviconSvg } from '../../theme/favicon.js';
import type { Assets } from '../links/assets.js';
import { siteTitle, type Icon } from '../pages/site-variables.js';
import type { AssembledSite, Output, Project } from '../site.js';
import { generatedPage } from './generated-page.js';

const GENERATED = 'favicon.svg';
/** A browser takes the last that it can draw. */
const FAVICONS = ['favicon.ico', 'favicon.png', GENERATED];
const TOUCH_ICON = 'apple-touch-icon.png';

/** The icons that pages link to: the site's own, from its static or assets folder, or else the theme's. */
export function addIcons({ config, files }: Project, assets: Assets): Icon[] {
  const own = [...FAVICONS, TOUCH_ICON].filter((path) => {
    if (
      config.theme &&
      !assets.sources.has(path) &&
      files.size(posix.join(config.assets, path)) !== undefined
    )
      assets.addNamed(path, () => ({ file: config.file }));
    return assets.sources.has(path);
  });
  const paths = needsFavicon(config, assets.sources) ? [GENERATED, ...own] : own;
  return paths.map((path) => ({ rel: path === TOUCH_ICON ? 'apple-touch-icon' : 'icon', path }));
}

export function faviconPages({ config, assets }: AssembledSite): Output[] {
  if (!needsFavicon(config, assets)) return [];
  return [generatedPage(GENERATED, () => faviconSvg(siteTitle(config), config.site.accent))];
}

function needsFavicon({ theme }: Config, assets: ReadonlyMap<string, string>): boolean {
  return theme !== undefined && !FAVICONS.some((path) => assets.has(path));
}
