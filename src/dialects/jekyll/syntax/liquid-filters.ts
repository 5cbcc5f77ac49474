import { filters, toValue, type Liquid } from 'liquidjs';
import { parseDate } from '../../../content/parse-date.js';
import { atInstant } from '../../../content/time-zone.js';
import { TalcError } from '../../../diagnostics/problem.js';
import { basePath, originOf, type SiteContext } from '../../../shortcodes/context.js';
import { rubyTime } from './liquid-variables.js';

const DATE_FILTERS = ['date', 'date_to_string', 'date_to_long_string', 'date_to_rfc822', 'date_to_xmlschema'];

export function textOf(value: unknown): string {
  const plain: unknown = toValue(value);
  return typeof plain === 'string' || typeof plain === 'number' ? String(plain) : '';
}

/** Adds the filters of Jekyll's that liquidjs lacks. */
export function addFilters(liquid: Liquid, site: SiteContext): void {
  const withRoot = (root: string) => (value: unknown) => {
    const url = textOf(value);
    if (value === undefined || value === null || /^[a-z][a-z\d+.-]*:|^\/\//i.test(url)) return url;
    return `${root}/${url.replace(/^\//, '').replaceAll(' ', '%20')}`;
  };
  liquid.registerFilter('relative_url', withRoot(basePath(site)));
  liquid.registerFilter('absolute_url', withRoot(originOf(site) + basePath(site)));
  liquid.registerFilter('strip_index', (value) => textOf(value).replace(/\/index\.html?$/, '/'));
  liquid.registerFilter('markdownify', (value) => site.renderMarkdown(textOf(value), ''));

  for (const name of DATE_FILTERS) {
    const original = filters[name];
    if (typeof original !== 'function') continue;
    liquid.registerFilter(name, function (value: unknown, ...args: unknown[]): unknown {
      return original.call(this, withOffset(value, site.config.timeZone), ...args);
    });
  }
}

/** liquidjs would show a date that has no offset in the machine's time zone. */
function withOffset(value: unknown, timeZone: string | undefined): unknown {
  const text = textOf(value);
  if (text === 'now' || text === 'today') return rubyTime(atInstant(Date.now(), timeZone ?? 'UTC'));
  if (/^\d+$/.test(text)) return rubyTime(atInstant(Number(text) * 1000, timeZone ?? 'UTC'));
  try {
    return rubyTime(parseDate(text, timeZone, { key: 'date' }));
  } catch (error) {
    // Liquid prints what is not a date as it is.
    if (error instanceof TalcError) return value;
    throw error;
  }
}
