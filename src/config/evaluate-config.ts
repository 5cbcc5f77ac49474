import { existsSync, readFileSync } from 'node:fs';
import { createRequire, register } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction, constants } from 'node:vm';
import { getNodeValue } from 'jsonc-parser';
import { parseJson } from '../fs/parse-json.js';
import { isWithin } from '../fs/paths.js';
import { messageOf, TalcError } from '../diagnostics/problem.js';

/** The value that a config file exports. */
export async function evaluateConfig(path: string, text: string): Promise<unknown> {
  const file = basename(path);
  if (file.endsWith('.json')) return getNodeValue(parseJson(text, file)) as unknown;
  forgetProjectModules(path);
  try {
    const exported = isModule(file, text) ? await importModule(path) : runCommonJs(path, text);
    return typeof exported === 'object' && exported && 'default' in exported ? exported.default : exported;
  } catch (error) {
    const stack = typeof error === 'object' && error && 'stack' in error ? String(error.stack) : '';
    const line = /^(?:\?\w+)?:(\d+)/.exec(
      stack.split(file).find((part, at) => at > 0 && /^(\?\w+)?:\d/.test(part)) ?? '',
    )?.[1];
    throw new TalcError(
      {
        file,
        line: line === undefined ? undefined : Number(line),
        message: `could not be loaded: ${messageOf(error).split('\n')[0]}`,
        remedy: 'Correct the file, and install any package that it imports.',
      },
      { cause: error },
    );
  }
}

function isModule(file: string, text: string): boolean {
  if (file.endsWith('.js')) return /(^|;)\s*export\s*(default\b|\{|const\b)/m.test(text);
  return file.endsWith('.mjs');
}

const QUERY = 'talc_load_';
let loads = 0;

/** Hands a module's query on to the project's own modules that it imports. */
const RELOAD_HOOK = `export async function resolve(specifier, context, next) {
  const resolved = await next(specifier, context);
  const query = /\\?${QUERY}\\d+$/.exec(context.parentURL ?? '')?.[0];
  const isOwn = resolved.url.startsWith('file:') && !resolved.url.includes('/node_modules/') && !resolved.url.includes('?');
  return query && isOwn ? { ...resolved, url: resolved.url + query } : resolved;
}`;

/** Node loads a module once for each URL. The preview needs the config and its imports afresh, so each load has a query. */
function importModule(path: string): Promise<unknown> {
  const url = `${pathToFileURL(path).href}?${QUERY}${++loads}`;
  // A hook costs a thread's start, which a single load need not pay.
  if (loads === 2) registerHook(RELOAD_HOOK);
  // Node goes by package.json, and would warn about the file or refuse it.
  if (path.endsWith('.js') && isInCommonJsPackage(dirname(path))) {
    registerHook(`export const load = (url, context, next) =>
      next(url, url === ${JSON.stringify(url)} ? { ...context, format: 'module' } : context);`);
  }
  return import(/* webpackIgnore: true */ url);
}

function registerHook(code: string): void {
  register(`data:text/javascript,${encodeURIComponent(code)}`);
}

/** CommonJS modules have a cache of their own, whichever way they are imported. */
function forgetProjectModules(path: string): void {
  const { cache } = createRequire(path);
  for (const id of Object.keys(cache))
    if (isWithin(dirname(path), id) && !id.includes('node_modules')) delete cache[id];
}

function isInCommonJsPackage(directory: string): boolean {
  const manifest = join(directory, 'package.json');
  if (existsSync(manifest)) return !/"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'));
  return dirname(directory) !== directory && isInCommonJsPackage(dirname(directory));
}

/** As `require` would, but from the decoded text, and whatever `type` the nearest package.json has. */
function runCommonJs(path: string, text: string): unknown {
  const module = { exports: {} };
  const parameters = ['exports', 'require', 'module', '__filename', '__dirname'];
  const run = compileFunction(text, parameters, {
    filename: path,
    importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
  });
  const load = createRequire(path);
  Reflect.apply(run, module.exports, [module.exports, load, module, path, dirname(path)]);
  return module.exports;
}
