import { posix } from 'node:path';
import { DATE_KEYS } from '../content/post.js';
import { Diagnostics } from '../diagnostics/diagnostics.js';
import { TalcError } from '../diagnostics/problem.js';
import { joinInside } from '../fs/paths.js';
import { loadTemplate } from '../template/load-template.js';
import type { Template, TemplateHost } from '../template/template.js';
import { DateValue, Html, type PageContext } from '../template/values.js';
import { BUILT_IN } from './built-in.js';
import { basePath, type PostContext, type SiteContext } from './context.js';
import { markdownSlot, type Call, type Output, type Shortcode } from './shortcode.js';

/** A folder of shortcode templates. */
export interface TemplateFolder {
  folder: string;
  /** Set for the folder of another tool, whose language only resembles one of ours. */
  foreign?: {
    filters: TemplateHost['filters'];
    variables(context: PostContext): Record<string, unknown>;
  };
}

/** Finds a shortcode by its name: among the site's templates first, then among the built-in ones. */
export class ShortcodeLibrary {
  readonly #folders: TemplateFolder[];
  readonly #found = new Map<string, Shortcode | undefined>();

  constructor(
    private readonly site: SiteContext,
    otherFolders: TemplateFolder[] = [],
  ) {
    this.#folders = [{ folder: this.folder }, ...otherFolders];
  }

  /** Where the site's own shortcodes go. */
  get folder(): string {
    return this.site.config.shortcodes ?? 'shortcodes';
  }

  find(name: string): Shortcode | undefined {
    if (!this.#found.has(name)) this.#found.set(name, this.#search(name));
    return this.#found.get(name);
  }

  #search(name: string): Shortcode | undefined {
    const builtIn = BUILT_IN.get(name);
    for (const folder of this.#folders) {
      const file = [`${name}.html`, `${name}.md`].find((each) => {
        const path = joinInside(folder.folder, each);
        return path !== undefined && this.site.files.size(path) !== undefined;
      });
      if (file === undefined) continue;
      const own = fromTemplate(this.site, folder, file);
      return folder.foreign ? withFallback(own, builtIn, posix.join(this.folder, file)) : own;
    }
    return builtIn;
  }
}

/** Where another tool's template does not run, the built-in shortcode of that name is the next best. */
function withFallback(foreign: Shortcode, builtIn: Shortcode | undefined, fileToWrite: string): Shortcode {
  return async (call, context) => {
    try {
      return await foreign(call, context);
    } catch (error) {
      if (!(error instanceof TalcError)) throw error;
      if (builtIn) return builtIn(call, context);
      const message = `the shortcode "${call.name}" has a template that Talc cannot run (${error.message.split('\n')[0]})`;
      throw new TalcError({ message, remedy: `Write ${fileToWrite}.` }, { cause: error });
    }
  };
}

function fromTemplate(site: SiteContext, { folder, foreign }: TemplateFolder, file: string): Shortcode {
  const { config, files, formatDate } = site;
  const diagnostics = new Diagnostics();
  const host: TemplateHost = {
    files,
    diagnostics,
    formatDate,
    directories: [folder],
    partials: config.pages.partials,
    timeZone: config.timeZone,
    filters: {
      markdown: (text) => new Html(markdownSlot(typeof text === 'string' ? text : '')),
      ...foreign?.filters,
    },
    isFragment: true,
    // The post's own marker, so that the asset is found, copied and linked with those of its text.
    useAsset: (name) => `%talc:asset:${name}%`,
    isVariable: () => true,
  };
  let template: Promise<Template> | undefined;

  return async (call, context): Promise<Output> => {
    template ??= loadTemplate(host, { template: file, engine: foreign && 'jinja' }, {});
    const loaded = await template;
    for (const warning of diagnostics.warnings) context.warn(warning);
    diagnostics.throwErrors();
    const page: PageContext = { root: '', linkTo: (path) => `${basePath(site)}/${path}` };
    const scopes = [
      config.variables,
      variablesOf(call, context),
      foreign?.variables(context),
      argumentsOf(call),
    ];
    const printed = loaded.render(scopes, page).trim();
    const isMarkdown = file.endsWith('.md') || (call.mayPrintMarkdown && !printed.startsWith('<'));
    return isMarkdown ? { kind: 'markdown', markdown: printed } : { kind: 'html', html: printed };
  };
}

function variablesOf(call: Call, { site, post, url }: PostContext): Record<string, unknown> {
  const { config, data, formatDate } = site;
  const page: Record<string, unknown> = { ...post.metadata, title: post.title, tags: post.tags };
  for (const key of DATE_KEYS) {
    const date = post.dates[key];
    page[key] = date && new DateValue(date, config.dateFormat, formatDate);
  }
  return {
    data,
    site: config.variables.site ?? config.site,
    root: `${basePath(site)}/`,
    page: { ...page, date: page.publish_date, url: basePath(site) + url },
    args: call.positional,
    body: call.body,
    content: call.body ? new Html(markdownSlot(call.body)) : undefined,
  };
}

function argumentsOf({ positional, named }: Call): Record<string, unknown> {
  return Object.fromEntries<unknown>([...positional.entries(), ...named]);
}
