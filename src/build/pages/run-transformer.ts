import type { ListedFile, TemplateEntry, TransformedPage } from '../../config/config.js';
import { DATE_KEYS } from '../../content/post.js';
import { messageOf, TalcError } from '../../diagnostics/problem.js';
import type { Place } from '../../template/template.js';
import { DateValue, Html, Variables, type PageContext } from '../../template/values.js';
import { contextAt } from '../address.js';
import type { PostVariables, PostVariablesIndex } from './post-variables.js';

const TOP = contextAt('');

/** A post that a transformer handed back: what it changed, over the post's own variables. */
class Returned extends Variables {
  constructor(
    private readonly changes: Map<string, unknown>,
    private readonly own: PostVariables,
  ) {
    super();
  }

  get(name: string, page: PageContext): unknown {
    return this.changes.has(name) ? this.changes.get(name) : this.own.get(name, page);
  }

  names(): string[] {
    return [...new Set([...this.own.names(), ...this.changes.keys()])];
  }
}

/** A page that a transformer asks for. */
export interface TransformerResult extends Pick<TransformedPage, 'filename' | 'template'> {
  fileCount: number;
  /** Its files and metadata, in which each post has the finished site's variables again. */
  variables: (index: PostVariablesIndex) => { files: unknown[]; metadata: Record<string, unknown> };
}

type Given = Map<string, { own: PostVariables; plain: ListedFile }>;

/** Gives a transformer plain data. */
export async function runTransformer(
  entry: TemplateEntry,
  posts: PostVariables[],
  place: Place,
): Promise<TransformerResult[]> {
  const given: Given = new Map(posts.map((own) => [own.rendered.path, { own, plain: toListedFile(own) }]));
  let pages: unknown;
  try {
    pages = await entry.transformer?.(
      [...given.values()].map(({ own, plain }) => withComputed(structuredClone(plain), own)),
      entry,
    );
    pages = Array.isArray(pages) ? pages : [pages];
    for (const page of pages as unknown[]) checkPage(page);
  } catch (error) {
    const message = `the transformer of ${entry.template} failed: ${messageOf(error)}`;
    throw new TalcError(
      { ...place, message, remedy: 'It has to return a list of { files, filename?, metadata?, template? }.' },
      { cause: error },
    );
  }

  return (pages as TransformedPage[]).map(({ filename, template, files = [], metadata }) => ({
    filename,
    template,
    fileCount: files.length,
    variables(index) {
      const restore = restorer(given, index);
      const entries = Object.entries(metadata ?? {}).map(([key, value]) => [key, restore(value)] as const);
      return { files: restore(files) as unknown[], metadata: Object.fromEntries(entries) };
    },
  }));
}

/** Turns what a transformer gave back into variables again, so that dates stay dates. */
function restorer(given: Given, index: PostVariablesIndex): (value: unknown) => unknown {
  const restored = new Map<object, unknown>();
  function restore(value: unknown): unknown {
    if (typeof value !== 'object' || !value || Object.prototype.toString.call(value) === '[object Date]')
      return value;
    if (restored.has(value)) return restored.get(value);
    const original = 'filename' in value ? given.get(String(value.filename)) : undefined;
    const changes = new Map<string, unknown>();
    const copy: object = Array.isArray(value) ? [] : {};
    const result = original ? new Returned(changes, index.of(original.own.rendered)) : copy;
    restored.set(value, result);
    for (const [key, item] of Object.entries(value)) {
      if (!original) Reflect.defineProperty(copy, key, { value: restore(item), enumerable: true });
      else if (item !== original.plain[key]) changes.set(key, restore(item));
    }
    return result;
  }
  return restore;
}

function plainValue(own: PostVariables, name: string): unknown {
  const value = own.get(name, TOP);
  return value instanceof DateValue ? value.text : value instanceof Html ? value.html : value;
}

function toListedFile(own: PostVariables): ListedFile {
  const entries = [...own.writtenNames(), ...DATE_KEYS, 'title', 'filename'].map(
    (name) => [name, plainValue(own, name)] as const,
  );
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as ListedFile;
}

/** There to be read, but not listed among the keys, so that copying a file does not work them all out. */
function withComputed(file: ListedFile, own: PostVariables): ListedFile {
  for (const name of ['url', 'slug', 'excerpt', 'word_count', 'reading_time'].filter(
    (each) => !(each in file),
  )) {
    const set = (value: unknown): unknown =>
      Object.defineProperty(file, name, { value, enumerable: true, writable: true });
    Object.defineProperty(file, name, { get: () => plainValue(own, name), set, configurable: true });
  }
  return file;
}

function checkPage(page: unknown): void {
  if (typeof page !== 'object' || !page)
    throw new TypeError(`it returned ${String(page)} in place of a page`);
  const { files, filename, template } = page as Record<string, unknown>;
  if (files !== undefined && !Array.isArray(files)) throw new TypeError('files is not a list');
  if ([filename, template].some((name) => name != null && typeof name !== 'string'))
    throw new TypeError('a filename or template is not text');
}
