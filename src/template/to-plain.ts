import { DateValue, Html, member, resolve, Variables, type PageContext } from './values.js';

/** A value as ordinary data. Members are converted when they are read, since posts link to posts without end. */
export function toPlain(value: unknown, page: PageContext, leaf: (value: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => toPlain(resolve(item, page), page, leaf));
  if (
    typeof value !== 'object' ||
    !value ||
    value instanceof Html ||
    value instanceof DateValue ||
    value instanceof Date
  ) {
    return leaf(value);
  }
  const plain = {};
  for (const name of value instanceof Variables ? value.names() : Object.keys(value)) {
    const get = (): unknown => toPlain(member(value, name, page), page, leaf);
    const isNeighbour = value instanceof Variables && (name === 'previous' || name === 'next');
    Object.defineProperty(plain, name, { get, enumerable: !isNeighbour, configurable: true });
  }
  return plain;
}
