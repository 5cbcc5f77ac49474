import type { Config } from '../config/config.js';
import type { Deployment } from '../deploy/deployment.js';
import type { Problem } from '../diagnostics/problem.js';
import type { Built } from '../build/build-site.js';
import type { Changes } from '../build/output/write-outputs.js';
import type { Host } from '../workflow/context.js';
import type { Listed } from '../workflow/inspect.js';
import type { Outcome } from '../workflow/outcome.js';
import type { Inputs } from './inputs.js';
import type { JobLog } from './job-log.js';
import type { Runner } from './runner.js';

/** What a run has done so far. The outputs and the summary are written from it, however the run ends. */
export interface Results {
  outcome?: Outcome;
  /** The commit that the command pushed to the base branch. */
  commit?: string;
  pullRequest?: string;
  built?: Built;
  siteUrl?: string;
  deployment?: Deployment;
  changes?: Changes;
  /** The deployed site changed; with `deploy: none`, the built directory did. */
  isChanged?: boolean;
  /** With `deploy: later`: Pages does not serve the tip of the base branch. */
  needsDeploy?: boolean;
  previewUrl?: string;
  /** The posts that a pull request adds or edits. */
  reviewedPosts?: { title: string; page: string; words: number; minutes: number }[];
  /** What merging the pull request will not do. */
  mergeWarnings?: Problem[];
  findings: { level: 'Error' | 'Warning'; problem: Problem }[];
  waiting?: Listed[];
  notes: string[];
  timings: [step: string, milliseconds: number][];
}

export interface Job {
  inputs: Inputs;
  runner: Runner;
  log: JobLog;
  host: Host;
  config: Config;
  base: string;
  results: Results;
}

export async function timed<T>({ results }: Job, step: string, work: () => Promise<T>): Promise<T> {
  const start = performance.now();
  try {
    return await work();
  } finally {
    results.timings.push([step, performance.now() - start]);
  }
}

export function note({ log, results }: Job, message: string): void {
  log.info(message);
  results.notes.push(message);
}
