import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { isMap, Pair, parse, parseDocument, Scalar, visit, YAMLMap } from 'yaml';
import { shippedPath } from '../../fs/shipped.js';
import { CRON_WORKFLOW, MAIN_WORKFLOW } from '../../github/paths.js';
import { COPIED_ACTION, type WorkflowFile } from './find-workflows.js';

export interface WorkflowSettings {
  /** What follows `uses:`. */
  action: string;
  /** The site's folder in the repository; empty for the top. */
  folder: string;
  usesLfs: boolean;
}

/** The checksum lets any later version tell whether a file is still as Talc wrote it. */
function withHeader(body: string): string {
  const checksum = createHash('sha256').update(body).digest('hex').slice(0, 12);
  return `# Written by Talc (${checksum}). Until you edit it, "talc init --upgrade" keeps it current.\n${body}`;
}

/** The workflows in `examples/`, fitted to a repository, by their paths in it. */
export function renderWorkflows(settings: WorkflowSettings): Map<string, string> {
  return new Map(
    [MAIN_WORKFLOW, CRON_WORKFLOW].map((path) => [
      path,
      fitWorkflow(readFileSync(shippedPath(posix.basename(path)), 'utf8'), settings),
    ]),
  );
}

export function fitWorkflow(template: string, { action, folder, usesLfs }: WorkflowSettings): string {
  const document = parseDocument(template);
  const setInput = (step: YAMLMap, name: string, value: Scalar | boolean): void => {
    const inputs = step.get('with');
    const rest = isMap(inputs) ? inputs : new YAMLMap();
    rest.delete(name);
    rest.items.unshift(new Pair(name, value));
    step.set('with', rest);
  };
  const quoted = (text: string): Scalar => Object.assign(new Scalar(text), { type: Scalar.QUOTE_DOUBLE });
  visit(document, {
    Map(_, step, ancestors) {
      const uses = step.get('uses');
      if (typeof uses !== 'string') return;
      // The job that looks for due posts runs every hour and builds nothing. LFS bandwidth is metered.
      const builds = !ancestors.includes(document.getIn(['jobs', 'due']) as YAMLMap);
      if (uses.startsWith('actions/checkout') && usesLfs && builds) setInput(step, 'lfs', true);
      if (uses.startsWith('actions/cache') && folder) setInput(step, 'path', quoted(`${folder}/.talc`));
      if (uses !== COPIED_ACTION) return;
      step.set('uses', action);
      if (folder) setInput(step, 'working-directory', quoted(folder));
    },
  });
  return withHeader(document.toString({ lineWidth: 110 }));
}

/** The folder of the site that a workflow builds. */
export function folderOf({ text }: WorkflowFile): string {
  const [, written = ''] = /^ +working-directory: *("(?:[^"\\]|\\.)*"|'[^']*'|[\w./-]+)/m.exec(text) ?? [];
  return written ? String(parse(written, { schema: 'failsafe' })).replace(/^\.$/, '') : '';
}

/** Whether a file is exactly what some version of `talc init` wrote. */
export function isUnedited(file: WorkflowFile): boolean {
  const { text } = file;
  return text === withHeader(text.slice(text.indexOf('\n') + 1)) || text === renderFirstRelease(file);
}

/** The first release wrote no checksum, so its one file is known by its text. */
function renderFirstRelease(file: WorkflowFile): string {
  const folder = folderOf(file);
  const template = readFileSync(shippedPath('workflow/init/files/first-release.yml'), 'utf8');
  const place = folder ? `          working-directory: ${JSON.stringify(folder)}\n` : '';
  return template.replaceAll(
    'uses: ACTION\n        with:\n',
    () => `uses: ${file.action}\n        with:\n${place}`,
  );
}
