import nunjucks from 'nunjucks';
import { checkDateFormat } from '../content/format-date.js';
import { parseDate } from '../content/parse-date.js';
import type { PostDate } from '../content/time-zone.js';
import { messageOf, TalcError } from '../diagnostics/problem.js';
import {
  findTemplate,
  partialFolders,
  type Template,
  type TemplateHost,
  type TemplateSource,
} from './template.js';
import { toPlain } from './to-plain.js';
import { DateValue, Html, lookUp } from './values.js';

// True, None, dict.items(), slices and the like, which Templar's users write.
nunjucks.installJinjaCompat();

/** Jinja, for Templar's and Publisher's templates. */
export function compileJinja(host: TemplateHost, source: TemplateSource): Template {
  const folders = [...new Set([...host.directories, ...partialFolders(host, source.file)])];
  const getSource = (name: string): nunjucks.LoaderSource | null => {
    const found = findTemplate(host, folders, name);
    return found ? { src: found.text, path: found.file, noCache: false } : null;
  };
  const environment = new nunjucks.Environment({ getSource } as nunjucks.ILoader, {
    autoescape: true,
    dev: true,
  });
  // Dates reach a template as text, so that text filters work; the date filter finds its way back.
  const dates = new Map<string, PostDate>();
  environment.addFilter('date', (text: string | undefined, pattern: string = 'PPP') => {
    checkDateFormat(pattern, source.file);
    return text
      ? host.formatDate(dates.get(text) ?? parseDate(text, host.timeZone, { key: 'date' }), pattern)
      : '';
  });

  function toJinja(value: unknown): unknown {
    if (value instanceof Html) return new nunjucks.runtime.SafeString(value.html);
    if (value instanceof DateValue) dates.set(value.text, value.date);
    return value instanceof DateValue
      ? value.text
      : value === 'false'
        ? false
        : value === 'true'
          ? true
          : value;
  }

  const internals = environment as unknown as { globals: Record<string, unknown> };
  const builtIn = internals.globals;
  const template = explained(
    source.file,
    () => new nunjucks.Template(source.text, environment, source.file, true),
  );
  return {
    render(scopes, page) {
      // nunjucks reads all of a context up front, but a global only when a template names it.
      internals.globals = new Proxy(builtIn, {
        has: () => true,
        get: (_, name: string) =>
          toPlain(lookUp(scopes, name, page), page, toJinja) ??
          (Object.hasOwn(builtIn, name) ? builtIn[name] : undefined),
      });
      return explained(source.file, () => template.render({}));
    },
  };
}

function explained<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const text = messageOf(error);
    const [, inner = file, line] =
      [...text.matchAll(/\(([^()\n]+)\)(?: \[Line (\d+)[^\]]*\])?\n/g)].at(-1) ?? [];
    const reason =
      text
        .trim()
        .split('\n')
        .at(-1)
        ?.trim()
        .replace(/^\w*Error: /, '') ?? '';
    const message = reason.includes('call stack')
      ? 'templates include or extend each other in a circle'
      : reason;
    const problem = {
      file: inner,
      line: line ? Number(line) : undefined,
      message,
      remedy: 'Correct the Jinja template.',
    };
    throw new TalcError(problem, { cause: error });
  }
}
