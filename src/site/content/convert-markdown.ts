import { renderAll } from '../../markdown/render-pool.js';
import type { MarkdownJob } from '../../markdown/settings.js';
import { problemsOf } from '../../report/problem.js';
import type { Project } from '../site.js';
import { MarkdownCache } from './markdown-cache.js';

export interface Conversion extends MarkdownJob {
  html?: string;
  /** Turns a line of `text` into a line of the file, when that can be done. */
  toFileLine(line: number): number | undefined;
}

/** Fills in the `html` of each job, from the cache where it can. */
export async function convertMarkdown(
  { config, findings }: Project,
  jobs: Conversion[],
  useCache: boolean,
): Promise<void> {
  const { plugins } = config.markdown;
  // A plugin is code that may read anything: no key could cover it, and no thread can be sent it.
  const cache = useCache && plugins.length === 0 ? new MarkdownCache(config.root) : undefined;
  const keys = new Map<Conversion, string>();
  const missing = jobs.filter((job) => {
    const key = cache?.keyOf(job);
    if (key !== undefined && (job.html = cache?.get(key)) === undefined) keys.set(job, key);
    return job.html === undefined;
  });
  const accept = (job: Conversion, html: string): void => {
    job.html = html;
    cache?.set(keys.get(job) ?? '', html);
  };

  if (missing.length > 0) {
    const loading = import('../../markdown/render-markdown.js');
    const renderHere = async (job: Conversion): Promise<void> => {
      try {
        accept(job, await (await loading).renderMarkdown(job, plugins));
      } catch (error) {
        const problems = problemsOf(error);
        if (!problems) throw error;
        for (const problem of problems)
          findings.error({ ...problem, file: job.file, line: job.toFileLine(problem.line ?? 1) });
      }
    };
    await renderAll(missing, renderHere, accept, plugins.length === 0);
  }
  cache?.save();
}
