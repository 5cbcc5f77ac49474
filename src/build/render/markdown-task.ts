import { problemsOf, type Problem } from '../../diagnostics/problem.js';
import { renderAndScan } from '../../markdown/render-markdown.js';
import type { MarkdownSettings } from '../../markdown/settings.js';
import { asBuffer, type Task } from '../../threads/task.js';
import { Body, type BodySettings, type SpaceFor } from './body.js';

export interface TextSettings {
  markdown: MarkdownSettings;
  body: BodySettings;
}

export interface TextJob {
  /** UTF-8, with any line ends. */
  bytes: Uint8Array;
  file: string;
  settings: TextSettings;
}

export interface Rendered {
  /** Of a `Body`. */
  record: Uint8Array;
  /** Of the text, in bytes. */
  size: number;
  fellBack: boolean;
}

/** A body, or the author's mistakes that prevent one. Their lines count from the top of the job's text. */
export type TextResult = Rendered | { problems: Problem[] };

/** Renders a batch, since a message to a worker for each post would cost more than it gains. */
export const markdownTask: Task<TextJob[], TextResult[]> = {
  name: 'markdown',
  run: (jobs) => renderTexts(jobs, []),
};

export async function renderTexts(
  jobs: TextJob[],
  plugins: unknown[],
  spaceFor?: SpaceFor,
): Promise<TextResult[]> {
  const results: TextResult[] = [];
  for (const job of jobs) {
    try {
      results.push(await renderText(job, plugins, spaceFor));
    } catch (error) {
      const problems = problemsOf(error);
      if (!problems) throw error;
      results.push({ problems });
    }
  }
  return results;
}

async function renderText(
  { bytes, file, settings }: TextJob,
  plugins: unknown[],
  spaceFor?: SpaceFor,
): Promise<TextResult> {
  const job = { text: asBuffer(bytes).toString(), settings: settings.markdown, file };
  const { html, scan, hasMath, fellBack } = await renderAndScan(job, plugins);
  return {
    record: Body.of(html, scan, settings.body, hasMath, spaceFor).record,
    size: bytes.length,
    fellBack,
  };
}
