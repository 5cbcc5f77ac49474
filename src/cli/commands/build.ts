import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadConfig, withBuilt } from '../../config/load-config.js';
import { count } from '../../diagnostics/reporter.js';
import { buildSite, summariseBuild } from '../../build/build-site.js';
import type { Exit, Session } from '../session.js';

export interface BuildFlags {
  drafts?: boolean;
  out?: string;
  open?: boolean;
  cache: boolean;
}

export async function runBuild(
  { cwd, terminal, host }: Session,
  { drafts, out, open, cache }: BuildFlags,
): Exit {
  const config = withBuilt(await loadConfig(cwd, terminal), cwd, out);
  const built = await buildSite(config, {
    drafts,
    cache,
    reporter: terminal,
    groupWarnings: true,
    git: host.git,
  });
  const summary = summariseBuild(built);
  const { directory, posts, pages, added, changed, removed } = summary;
  const changes = `${added.length} added, ${changed.length} changed, ${removed.length} removed`;
  const place = `${relative(cwd, directory) || '.'} in ${process.uptime().toFixed(2)} s`;
  terminal.result(summary, [
    `Built ${count(pages, 'page')} from ${count(posts, 'post')} into ${place} (files: ${changes})`,
  ]);
  if (!open) return;
  const first = built.site.outputs.has('index.html') ? 'index.html' : (built.site.posts[0]?.path ?? '');
  await (await import('../launch.js')).openInBrowser(pathToFileURL(join(directory, first)).href, terminal);
}
