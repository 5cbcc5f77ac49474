import { createHash } from 'node:crypto';
import { diskFiles } from '../../fs/project-files.js';
import type { Git } from '../../git/git.js';
import { readObjects } from '../../git/objects.js';
import { ACTION_FOLDER, CRON_WORKFLOW, MAIN_WORKFLOW, WORKFLOW_FOLDER } from '../../github/paths.js';
import type { Problem } from '../../diagnostics/problem.js';

/** A workflow file that runs Talc, whoever wrote it. */
export interface WorkflowFile {
  path: string;
  /** With Unix line ends. */
  text: string;
  /** What follows `uses:` in its Talc step. */
  action: string;
  hasSchedule: boolean;
}

export const COPIED_ACTION = `./${ACTION_FOLDER}`;

/**
 * The first release wrote a placeholder after `uses:`, under an account that anyone may register. This is the
 * SHA-256 of that account's name, so that nobody can copy the address from here.
 */
const PLACEHOLDER_OWNER = 'da7a3f085e98d70dac112d0bec8c1863cbcca4caee07700f4e6e88e98a3bbfc2';

export function isPlaceholder(action: string): boolean {
  const [owner = ''] = action.toLowerCase().split('/');
  return createHash('sha256').update(owner).digest('hex') === PLACEHOLDER_OWNER;
}

export function warnOfPlaceholder({ path, action }: WorkflowFile): Problem {
  return {
    file: path,
    message: `uses ${action}, a placeholder: whoever registers that name can write to this repository`,
    remedy: `Run talc init --upgrade. If it leaves this file to you, write "uses: ${COPIED_ACTION}".`,
  };
}

/** `known` is an action that counts as Talc, whatever it is called. */
function toWorkflowFiles(files: [path: string, bytes: Buffer | undefined][], known?: string): WorkflowFile[] {
  const withoutRef = (action: string): string => action.replace(/@.*/, '');
  return files.flatMap(([path, bytes]) => {
    if (!bytes || !/\.ya?ml$/.test(path)) return [];
    const text = bytes
      .toString()
      .replace(/^\uFEFF/, '')
      .replaceAll('\r\n', '\n');
    const actions = [...text.matchAll(/^[ -]*uses: *['"]?([^\s'"]+)/gm)].map(([, action = '']) => action);
    const isOurName = path === MAIN_WORKFLOW || path === CRON_WORKFLOW;
    const action =
      actions.find((each) => /\btalc\b/i.test(each) || withoutRef(each) === withoutRef(known ?? '')) ??
      actions.find((each) => isOurName && !each.startsWith('actions/'));
    return action ? [{ path, text, action, hasSchedule: /^[ -]*cron:/m.test(text) }] : [];
  });
}

export function findWorkflowsOnDisk(top: string, known?: string): WorkflowFile[] {
  const files = diskFiles(top);
  return toWorkflowFiles(
    files.list(WORKFLOW_FOLDER).map((path) => [path, files.read(path)]),
    known,
  );
}

/** Empty, too, when there is no such commit. */
export async function findWorkflowsAt(git: Git, commit: string): Promise<WorkflowFile[]> {
  const { stdout } = await git.attempt(['ls-tree', '-z', '--name-only', commit, '--', `${WORKFLOW_FOLDER}/`]);
  const paths = stdout.toString().split('\0').filter(Boolean);
  const objects = await readObjects(
    git,
    paths.map((path) => `${commit}:${path}`),
  );
  return toWorkflowFiles(paths.map((path) => [path, objects.get(`${commit}:${path}`)?.bytes]));
}

/** The one that deploys on a push. */
export function mainWorkflowOf(workflows: WorkflowFile[]): WorkflowFile | undefined {
  return (
    workflows.find(({ path }) => path === MAIN_WORKFLOW) ??
    workflows.find(({ path }) => path !== CRON_WORKFLOW)
  );
}
