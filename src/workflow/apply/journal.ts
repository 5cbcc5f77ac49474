import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { resolveRefs } from '../../git/refs.js';
import { fetchTip, push } from '../../git/remote.js';
import { isAncestor, refuseOperationInProgress, type Repository } from '../../git/repository.js';
import { TalcError } from '../../diagnostics/problem.js';
import { applyLocally } from './apply-locally.js';
import type { Context } from '../context.js';
import type { Planned } from '../plan/plan.js';

/** A plan that is being applied, and the request that it answers. */
export interface Journal extends Planned {
  request: string;
}

function journalPath({ commonDirectory }: Repository): string {
  return join(commonDirectory, 'talc-journal.json');
}

export function wasInterrupted(repository: Repository): boolean {
  return existsSync(journalPath(repository));
}

/** The one place where a plan changes a repository. The push comes first, so a refused one changes nothing. */
export async function applyPlan(
  context: Context,
  repository: Repository,
  request: string,
  { plan, outcome }: Planned,
): Promise<void> {
  if (plan.refs.length + plan.pushes.length + plan.checkouts.length === 0) return;
  const path = journalPath(repository);
  writeFileSync(`${path}.new`, JSON.stringify({ request, plan, outcome } satisfies Journal));
  renameSync(`${path}.new`, path);
  if (plan.pushes.length > 0) {
    context.reporter.progress(`Pushing to ${context.config.git.remote}`);
    await push(repository.git, context.config.git.remote, plan.pushes).catch((error: unknown) => {
      rmSync(path);
      throw error;
    });
  }
  const isApplied = await applyLocally(context, repository.git, plan);
  rmSync(path);
  if (!isApplied)
    throw new TalcError({
      message: 'a branch moved while Talc worked',
      remedy: 'No text is lost. Run the command again.',
    });
}

/** Finishes a plan that a killed run had begun, or forgets one that it had not. Gives the one it finished. */
export async function recover(context: Context, repository: Repository): Promise<Journal | undefined> {
  if (!wasInterrupted(repository)) return undefined;
  refuseOperationInProgress(repository);
  const journal = readJournal(context, journalPath(repository));
  if (!journal) return undefined;
  const isFinished =
    (await hasBegun(context, repository, journal)) &&
    (await applyLocally(context, repository.git, journal.plan));
  rmSync(journalPath(repository));
  if (!isFinished) return undefined;
  context.reporter.info('Finished a command that was interrupted.');
  return journal;
}

/** Sets aside a journal that a power cut or a full disk left unreadable. Every commit that it names still exists. */
function readJournal({ reporter }: Context, path: string): Journal | undefined {
  try {
    const journal = JSON.parse(readFileSync(path, 'utf8')) as Journal | null;
    const { refs, pushes, checkouts, warnings } = journal?.plan ?? {};
    if (journal?.outcome && [refs, pushes, checkouts, warnings].every(Array.isArray)) return journal;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  renameSync(path, `${path}.damaged`);
  reporter.warn({
    message: `the record of an interrupted command cannot be read, and is set aside as ${path}.damaged`,
    remedy: 'No text is lost. To see how far that command got, run: talc status',
  });
  return undefined;
}

async function hasBegun({ config }: Context, repository: Repository, { plan }: Journal): Promise<boolean> {
  const now = await resolveRefs(
    repository.git,
    plan.refs.map(({ ref }) => ref),
  );
  if (plan.refs.some(({ ref, to }) => to && now.get(ref) === to)) return true;
  const [first] = plan.pushes;
  if (!first) return plan.refs.every(({ to }) => !to);
  // Unreachable counts as not pushed: if it was, the next fetch shows the post as published all the same.
  const tip = await fetchTip(repository, config.git.remote, first.branch).catch(() => null);
  return first.to ? Boolean(tip) && isAncestor(repository.git, first.to, tip ?? '') : tip === undefined;
}
