import { loadConfig } from '../../config/load-config.js';
import { serve } from '../../preview/serve.js';
import { openInBrowser } from '../launch.js';
import type { Exit, Session } from '../session.js';

export interface ServeFlags {
  port: number;
  open?: boolean;
  cache: boolean;
}

export async function runServe({ cwd, terminal, host }: Session, { port, open, cache }: ServeFlags): Exit {
  const preview = await serve(await loadConfig(cwd, terminal), port, {
    cache,
    reporter: terminal,
    git: host.git,
  });
  terminal.result({ url: preview.url }, [`Serving ${preview.url} with drafts. Press Ctrl+C to stop.`], true);
  if (open) await openInBrowser(preview.url, terminal);
  await new Promise((stop) => process.once('SIGINT', stop).once('SIGTERM', stop));
  preview.close();
}
