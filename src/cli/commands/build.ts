import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadConfig, withBuilt } from '../../config/load-config.js';
import { count } from '../../diagnostics/reporter.js';
import { buildSite, summariseBuild } from '../../build/build-site.js';
import { UsageError, type Exit, type Session } from '../session.js';

export interface BuildFlags {
  drafts?: boolean;
  all?: boolean;
  fetch: boolean;
  out?: string;
  open?: boolean;
  cache: boolean;
}

export async function runBuild(
  { cwd, terminal, host }: Session,
  { drafts, all, fetch, out, open, cache }: BuildFlags,
): Exit {
  if (all && !drafts) throw new UsageError('--all builds drafts, so it needs --drafts too');
  const checkedOut = withBuilt(await loadConfig(cwd, terminal), cwd, out);
  const workflow = all ? await import('../../workflow/all-drafts.js') : undefined;
  const project = await workflow?.readAllDrafts({ config: checkedOut, host, reporter: terminal, fetch });
  const built = await buildSite(project?.config ?? checkedOut, {
    drafts,
    files: project?.files,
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
