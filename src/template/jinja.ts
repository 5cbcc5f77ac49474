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
import { DateValue, Html, lookUp, toPlain } from './values.js';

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

  // Dates reach a template as text, so that text filters work on them. The date filter looks the date up again.
  const dates = new Map<string, PostDate>();
  environment.addFilter('date', (text: string | undefined, pattern: string = 'PPP') => {
    checkDateFormat(pattern, source.file);
    if (!text) return '';
    return host.formatDate(dates.get(text) ?? parseDate(text, host.timeZone, { key: 'date' }), pattern);
  });
  for (const [name, filter] of Object.entries(host.filters ?? {})) {
    environment.addFilter(name, (value: unknown, ...args: unknown[]) =>
      toJinja(filter(value instanceof nunjucks.runtime.SafeString ? value.val : value, ...args)),
    );
  }

  function toJinja(value: unknown): unknown {
    if (value instanceof Html) return new nunjucks.runtime.SafeString(value.html);
    if (value instanceof DateValue) {
      dates.set(value.text, value.date);
      return value.text;
    }
    // Metadata is all text, but `{% if hidden %}` has to see `false` as false.
    return value === 'true' || value === 'false' ? value === 'true' : value;
  }

  const internals = environment as unknown as { globals: Record<string, unknown> };
  const builtIn = internals.globals;
  const template = withTalcErrors(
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
      return withTalcErrors(source.file, () => template.render({}));
    },
  };
}

/** nunjucks has the file and line of an error only in its message, below a line for each including template. */
function withTalcErrors<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    // The error of a data file names its own place.
    const cause = error instanceof Error ? error.cause : undefined;
    if (cause instanceof TalcError && cause.problems.every((problem) => problem.line)) throw cause;

    const text = messageOf(error);
    const [, innermostFile = file, line] =
      [...text.matchAll(/\(([^()\n]+)\)(?: \[Line (\d+)[^\]]*\])?\n/g)].at(-1) ?? [];
    const lastLine = text.trim().split('\n').at(-1) ?? '';
    const reason = lastLine.trim().replace(/^\w*Error: /, '');
    const problem = {
      file: innermostFile,
      line: line ? Number(line) : undefined,
      message: reason.includes('call stack') ? 'templates include or extend each other in a circle' : reason,
      remedy: 'Correct the Jinja template.',
    };
    throw new TalcError(problem, { cause: error });
  }
}
