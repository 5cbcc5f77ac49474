import { resolve } from 'node:path';

import { importBlog } from '../../import/import-blog.js';
import { MIB } from '../../import/limits.js';
import { formatReport } from '../../import/report.js';
import type { Exit, Session } from '../session.js';
import { contextFor, type ContextFlags } from './workflow-context.js';

export interface ImportFlags extends ContextFlags {
  url?: string;
  media?: string;
  download: boolean;
  maxSize?: number;
  allowPrivate?: boolean;
  restore?: boolean;
}

export async function runImport(session: Session, paths: string[], flags: ImportFlags): Exit {
  const { cwd, terminal } = session;

  const report = await importBlog(await contextFor(session, flags), {
    paths: paths.map((path) => resolve(cwd, path)),
    media: flags.media && resolve(cwd, flags.media),
    url: flags.url,
    restore: flags.restore,
    download: flags.download,
    allowPrivate: flags.allowPrivate,
    maxBytes: flags.maxSize && flags.maxSize * MIB,
  });
  terminal.result(report, formatReport(report), flags.dryRun);
  for (const problem of report.errors) terminal.problem('error', problem);
  return report.errors.length > 0 ? 1 : 0;
}
