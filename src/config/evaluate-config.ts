import { createHash } from 'node:crypto';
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
  try {
    const exported = isModule(file, text) ? await importModule(path, text) : runCommonJs(path, text);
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

/** The query makes Node load the file again once its text has changed. */
function importModule(path: string, text: string): Promise<unknown> {
  const url = `${pathToFileURL(path).href}?${createHash('sha1').update(text).digest('hex')}`;
  // Node goes by package.json, and would warn about the file or refuse it.
  if (path.endsWith('.js') && isInCommonJsPackage(dirname(path))) {
    const hook = `export const load = (url, context, next) =>
      next(url, url === ${JSON.stringify(url)} ? { ...context, format: 'module' } : context);`;
    register(`data:text/javascript,${encodeURIComponent(hook)}`);
  }
  return import(/* webpackIgnore: true */ url);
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
  // The preview loads the config again after a change, and must see the files it requires afresh.
  for (const id of Object.keys(load.cache)) {
    if (isWithin(dirname(path), id) && !id.includes('node_modules')) delete load.cache[id];
  }
  Reflect.apply(run, module.exports, [module.exports, load, module, path, dirname(path)]);
  return module.exports;
}
