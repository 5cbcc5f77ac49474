import type { FormatDate } from '../content/format-date.js';
import type { PostDate } from '../content/time-zone.js';

/** The page being rendered. */
export interface PageContext {
  /** Its file in the site; undefined in a feed. */
  path?: string;
  /** The way from this page to the site's root: empty, `../`, or an address. */
  root: string;
  /** A link from this page to a file of the site. */
  linkTo(path: string): string;
}

/** Markup that is printed as it is. */
export class Html {
  constructor(private readonly markup: string) {}

  get html(): string {
    return this.markup;
  }

  /** What goes straight into a page. Only `html` may be examined or transformed. */
  get printed(): string {
    return this.html;
  }
}

export class DateValue {
  #text?: string;

  constructor(
    readonly date: PostDate,
    private readonly pattern: string,
    private readonly format: FormatDate,
  ) {}

  get text(): string {
    return (this.#text ??= this.format(this.date, this.pattern));
  }
}

/** A value that is worked out when a template reads it, because it depends on the page or is expensive. */
export class Lazy {
  constructor(readonly resolve: (page: PageContext) => unknown) {}
}

/** Named values that are worked out on demand. */
export abstract class Variables {
  abstract get(name: string, page: PageContext): unknown;
  abstract names(): string[];
}

export function resolve(value: unknown, page: PageContext): unknown {
  return value instanceof Lazy ? value.resolve(page) : value;
}

/** A named part of a value. Inherited names are left out, so that a template cannot reach a prototype. */
export function member(value: unknown, name: string, page: PageContext): unknown {
  if (value instanceof Variables) return resolve(value.get(name, page), page);
  if (typeof value !== 'object' || !value || value instanceof Html || value instanceof DateValue)
    return undefined;
  return Object.hasOwn(value, name) ? resolve((value as Record<string, unknown>)[name], page) : undefined;
}

/** The value of a name in the last scope that has it. */
export function lookUp(scopes: unknown[], name: string, page: PageContext): unknown {
  for (let index = scopes.length - 1; index >= 0; index--) {
    const value = member(scopes[index], name, page);
    if (value !== undefined) return value;
  }
  return undefined;
}

/** The value of a dotted name, such as `author.name`. */
export function lookUpPath(scopes: unknown[], path: string[], page: PageContext): unknown {
  let value = lookUp(scopes, path[0] ?? '', page);
  for (let index = 1; index < path.length; index++) value = member(value, path[index] ?? '', page);
  return value;
}

/**
 * A value as ordinary data, with each value that has no members passed through `convert`.
 * Members are converted when they are read, since posts link to posts without end.
 */
export function toPlain(value: unknown, page: PageContext, convert: (value: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => toPlain(resolve(item, page), page, convert));
  const isScalar = value instanceof Html || value instanceof DateValue || value instanceof Date;
  if (typeof value !== 'object' || !value || isScalar) return convert(value);
  const plain = {};
  for (const name of value instanceof Variables ? value.names() : Object.keys(value)) {
    const get = (): unknown => toPlain(member(value, name, page), page, convert);
    const isNeighbour = value instanceof Variables && (name === 'previous' || name === 'next');
    Object.defineProperty(plain, name, { get, enumerable: !isNeighbour, configurable: true });
  }
  return plain;
}

export function asText(value: unknown, page: PageContext): string {
  if (typeof value === 'string') return value;
  if (value instanceof Html) return value.html;
  if (value instanceof DateValue) return value.text;
  if (value instanceof Date) return value.toJSON() ?? '';
  if (Array.isArray(value)) return value.map((item) => asText(resolve(item, page), page)).join(',');
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';
}

export function isTruthy(value: unknown): boolean {
  if (value instanceof Html) return value.html !== '';
  if (Array.isArray(value)) return value.length > 0;
  return Boolean(value) && !(typeof value === 'string' && value.toLowerCase() === 'false');
}
