// Decides what `init` and `init --upgrade` write below .github/.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Overlay } from '../../fs/project-files.js';
import { ACTION_FOLDER, CRON_WORKFLOW, MAIN_WORKFLOW } from '../../github/paths.js';
import { TalcError, type Problem } from '../../diagnostics/problem.js';
import { planActionCopy } from './action-copy.js';
import {
  COPIED_ACTION,
  findWorkflowsOnDisk,
  isPlaceholder,
  mainWorkflowOf,
  warnOfPlaceholder,
} from './find-workflows.js';
import { folderOf, isUnedited, renderWorkflows } from './render-workflows.js';

export interface GitHubFilesRequest {
  top: string;
  /** The site's folder, unless a workflow names one already. */
  folder: string;
  /** From `--action`. */
  action?: string;
  usesLfs: boolean;
  /** Replace what Talc wrote before, and not only add what is missing. */
  upgrade: boolean;
  /** The writer took the cron's file out, and wants no cron. */
  isCronDeleted?: boolean;
}

export interface GitHubFiles {
  edits: Overlay;
  /** The files and folders that are Talc's to commit once the edits are made. */
  owned: string[];
  /** The workflows that the user edited, each with what Talc would write. */
  edited: { path: string; text: string; wanted: string }[];
  warnings: Problem[];
}

export function checkActionName(action: string | undefined): void {
  if (action === undefined || /^([\w.-]+\/[\w./-]+@[\w./+-]+|\.\/[\w./-]*)$/.test(action)) return;
  throw new TalcError({
    message: `"${action}" does not name an action`,
    remedy: 'Write it as owner/repo@ref.',
  });
}

export function planGitHubFiles(request: GitHubFilesRequest): GitHubFiles {
  const { top, upgrade, usesLfs } = request;
  const exists = (path: string): boolean => existsSync(join(top, path));
  const found = findWorkflowsOnDisk(top, request.action);
  const main = mainWorkflowOf(found);
  const inUse = main && !isPlaceholder(main.action) ? main.action : undefined;
  const action = request.action ?? inUse ?? COPIED_ACTION;
  const rendered = renderWorkflows({ action, folder: main ? folderOf(main) : request.folder, usesLfs });

  const unedited = found.filter((file) => rendered.has(file.path) && isUnedited(file));
  const replaced = upgrade ? unedited : [];
  const kept = found.filter((file) => !replaced.includes(file));
  const written = replaced.map(({ path }) => path);
  const isFirst = !main && !exists(MAIN_WORKFLOW);
  if (isFirst) written.push(MAIN_WORKFLOW);
  // A second cron would run beside the user's own, and without the inputs that they gave theirs.
  const hasOwnCron = kept.some(({ hasSchedule }) => hasSchedule);
  const isOurLayout = isFirst || main?.path === MAIN_WORKFLOW;
  if (isOurLayout && !hasOwnCron && !exists(CRON_WORKFLOW) && !request.isCronDeleted)
    written.push(CRON_WORKFLOW);

  const edits = new Map<string, Buffer | null>();
  for (const path of written) {
    const text = rendered.get(path) ?? '';
    if (text !== found.find((file) => file.path === path)?.text) edits.set(path, Buffer.from(text));
  }
  const needsCopy =
    (written.length > 0 && action === COPIED_ACTION) ||
    kept.some(
      (file) => file.action.replace(/\/$/, '') === COPIED_ACTION || (upgrade && isPlaceholder(file.action)),
    );
  // A copy goes only with the last workflow that used it.
  const dropsCopy = !needsCopy && replaced.some((file) => file.action === COPIED_ACTION);
  const writesCopy = dropsCopy || (needsCopy && (upgrade || !exists(ACTION_FOLDER)));
  if (writesCopy) for (const [path, bytes] of planActionCopy(top, needsCopy)) edits.set(path, bytes);

  const warnings = kept.filter((file) => isPlaceholder(file.action)).map(warnOfPlaceholder);
  for (const { path, hasSchedule, text } of kept) {
    if (!hasSchedule || !/^ *push:/m.test(text)) continue;
    warnings.push({
      file: path,
      message: 'has both push and schedule, and GitHub turns the whole file off after 60 idle days',
      remedy:
        'Run talc init --upgrade. If it leaves this file to you, take the schedule out and run it again.',
    });
  }
  if (upgrade && edits.size > 0 && action === inUse && action !== COPIED_ACTION && !request.action) {
    warnings.push({
      message: `the new workflows need ${action} to be this version of Talc, or a later one`,
      remedy: `Update that Action. Or keep a copy in this repository: talc init --upgrade --action ${COPIED_ACTION}`,
    });
  }
  return {
    edits,
    owned: [...written, ...(writesCopy ? [ACTION_FOLDER] : [])],
    edited: kept.flatMap(({ path, text }) => {
      const wanted = rendered.get(path);
      return upgrade && wanted && wanted !== text ? [{ path, text, wanted }] : [];
    }),
    warnings,
  };
}

/** The paths of some edits as a person would list them: the copy of the Action counts once. */
export function summarisePaths(edits: Overlay): string[] {
  return [
    ...new Set(
      [...edits.keys()].map((path) => (path.startsWith(`${ACTION_FOLDER}/`) ? ACTION_FOLDER : path)),
    ),
  ];
}
