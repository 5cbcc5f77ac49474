import { digest } from '../../fs/digest.js';
import { release } from '../../fs/release.js';
import { sharedBytes } from '../../fs/shared-bytes.js';
import { RenderPool } from '../render-pool.js';
import type { EncodedJob, MarkdownSettings } from '../../markdown/settings.js';
import type { Post } from '../../content/post.js';
import { lineAt, problemsOf } from '../../diagnostics/problem.js';
import type { HtmlPack } from '../cache/html-pack.js';
import type { Project } from '../site.js';
import { StoredHtml } from './stored-html.js';

/** Some text of a post, on its way to HTML. */
export interface Part {
  post: Post;
  /** Undefined for the post's own body, which is then read only if the cache lacks it. */
  text?: Buffer;
  html?: StoredHtml;
}

type Job = EncodedJob & { part: Part; key?: string };

export function resolvesLinks(config: Project['config'], post: Post): boolean {
  return config.links ?? post.folder !== undefined;
}

export function textOfPart({ post: { prose }, text }: Part): Buffer {
  return text ?? prose.bodyBytes ?? sharedBytes(prose.body);
}

/** Fills in the `html` of parts, from the cache where it can. */
export class MarkdownConverter {
  readonly #pool: RenderPool<Job>;
  readonly #variants: { settings: MarkdownSettings; salt?: string }[];
  #hasJobs = false;

  constructor(
    private readonly project: Project,
    private readonly pack?: HtmlPack,
  ) {
    const { markdown, slugs, theme } = project.config;
    const { highlight, math, alerts, plugins } = markdown;
    // No thread can be sent a plugin.
    this.#pool = new RenderPool(plugins.length === 0);
    this.#variants = [false, true].map((wikilinks) => {
      const headingIds = slugs === 'classic' ? 'classic' : 'github';
      const settings = {
        headingIds,
        forTheme: theme !== undefined,
        highlight,
        math,
        alerts,
        wikilinks,
      } as const;
      return { settings, salt: pack && digest(release().buildId + JSON.stringify(settings)) };
    });
  }

  begin(part: Part): void {
    const { post, text } = part;
    const { settings, salt } = this.#variants[Number(resolvesLinks(this.project.config, post))] as {
      settings: MarkdownSettings;
      salt?: string;
    };
    const key = salt && salt + ((text ? undefined : post.prose.outline?.digest) ?? digest(textOfPart(part)));
    part.html = key ? this.pack?.get(key) : undefined;
    if (part.html) return;
    this.#hasJobs = true;
    this.#pool.add({ bytes: textOfPart(part), settings, file: post.path, part, key });
  }

  async finish(): Promise<void> {
    if (!this.#hasJobs) return;
    const { config, diagnostics } = this.project;
    const { renderEncoded } = await import('../../markdown/render-markdown.js');
    const accept = ({ part, key }: Job, bytes: Buffer): void => {
      part.html = StoredHtml.of(bytes, key);
      this.pack?.add(part.html);
    };
    const renderHere = async (job: Job): Promise<void> => {
      try {
        accept(job, await renderEncoded(job, config.markdown.plugins));
      } catch (error) {
        const problems = problemsOf(error);
        if (!problems) throw error;
        for (const problem of problems)
          diagnostics.error({ ...problem, file: job.file, line: lineInFile(job.part, problem.line) });
      }
    };
    await this.#pool.finish(renderHere, accept);
  }
}

/** Includes and rules leave no way back to a line. */
function lineInFile({ post: { prose }, text }: Part, line = 1): number | undefined {
  return text ? undefined : lineAt(prose.text, prose.text.length - prose.body.length) + line - 1;
}
