import { resolve } from 'node:path';
import { loadConfig } from '../../config/load-config.js';
import { importBlog } from '../../import/import-blog.js';
import { MIB } from '../../import/limits.js';
import { formatReport } from '../../import/report.js';
import type { Exit, Session } from '../session.js';

export interface ImportFlags {
  url?: string;
  media?: string;
  download: boolean;
  maxSize?: number;
  allowPrivate?: boolean;
  git: boolean;
  fetch: boolean;
  dryRun?: boolean;
}

export async function runImport({ cwd, terminal, host }: Session, paths: string[], flags: ImportFlags): Exit {
  const config = await loadConfig(cwd, terminal);
  const git = { ...config.git, workflow: flags.git ? config.git.workflow : 'off', push: false } as const;
  const report = await importBlog(
    { config: { ...config, git }, host, reporter: terminal, dryRun: flags.dryRun, fetch: flags.fetch },
    {
      paths: paths.map((path) => resolve(cwd, path)),
      media: flags.media && resolve(cwd, flags.media),
      url: flags.url,
      download: flags.download,
      allowPrivate: flags.allowPrivate,
      maxBytes: flags.maxSize && flags.maxSize * MIB,
    },
  );
  terminal.result(report, formatReport(report), flags.dryRun);
  for (const problem of report.errors) terminal.problem('error', problem);
  return report.errors.length > 0 ? 1 : 0;
}
