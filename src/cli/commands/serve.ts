import type { Config } from '../../config/config.js';
import { loadConfig } from '../../config/load-config.js';
import type { Branches } from '../../preview/live-site.js';
import { serve } from '../../preview/serve.js';
import { openInBrowser } from '../launch.js';
import type { Exit, Session } from '../session.js';

export interface ServeFlags {
  port: number;
  open?: boolean;
  all?: boolean;
  fetch: boolean;
  cache: boolean;
}

export async function runServe(session: Session, { port, open, all, fetch, cache }: ServeFlags): Exit {
  const { cwd, terminal, host } = session;
  const config = await loadConfig(cwd, terminal);
  const branches = all ? await allBranches(session, config, fetch) : undefined;
  const preview = await serve(config, port, { cache, reporter: terminal, git: host.git, branches });
  const drafts = all ? 'the drafts of every branch' : 'drafts';
  terminal.result(
    { url: preview.url },
    [`Serving ${preview.url} with ${drafts}. Press Ctrl+C to stop.`],
    true,
  );
  if (open) await openInBrowser(preview.url, terminal);
  await new Promise((stop) => process.once('SIGINT', stop).once('SIGTERM', stop));
  preview.close();
}

async function allBranches({ terminal, host }: Session, config: Config, fetch: boolean): Promise<Branches> {
  const { readAllDrafts } = await import('../../workflow/all-drafts.js');
  const { look } = await import('../../workflow/inspect.js');
  const context = { config, host, reporter: terminal };
  // One fetch at the start: a reload must not wait for the network.
  const { repository } = await look({ ...context, fetch });
  return {
    gitDirectory: repository?.commonDirectory,
    read: (checkedOut) => readAllDrafts({ ...context, config: checkedOut, fetch: false }),
  };
}
