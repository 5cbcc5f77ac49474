import { posix } from 'node:path';
import type { Config } from '../../config/config.js';
import { isUnder } from '../../fs/paths.js';
import { detectBase, readRefs } from '../../git/refs.js';
import { locateRepository, readStatus, type Repository } from '../../git/repository.js';
import { readTree } from '../../git/trees.js';
import { TalcError } from '../../diagnostics/problem.js';
import { count } from '../../diagnostics/reporter.js';
import type { Context } from '../context.js';
import {
  findWorkflowsAt,
  isPlaceholder,
  mainWorkflowOf,
  warnOfPlaceholder,
  type WorkflowFile,
} from '../init/find-workflows.js';

/** The blog on this machine, as `connect` will push it. */
export interface LocalSite {
  repository: Repository;
  base: string;
  tip: string;
  workflows: WorkflowFile[];
  mainWorkflow: WorkflowFile;
}

/** Refuses, before anything is made on GitHub, a blog that could not go live from what git has of it. */
export async function readLocalSite({
  config,
  host,
  reporter,
}: Pick<Context, 'config' | 'host' | 'reporter'>): Promise<LocalSite> {
  const repository = await locateRepository(config.root, host.git);
  if (!repository)
    throw new TalcError({ message: 'this is not a git repository', remedy: 'Start one with: talc init' });
  const refs = await readRefs(repository.git, config.git.remote);
  const base = config.git.base ?? detectBase(refs, repository.branch);
  const tip = refs.local.get(base);
  const workflows = tip ? await findWorkflowsAt(repository.git, tip) : [];
  const mainWorkflow = mainWorkflowOf(workflows);
  if (!tip || !mainWorkflow) {
    throw new TalcError({
      message: `no workflow that runs Talc is committed on ${base}`,
      remedy: `On ${base}, run talc init. If .github/ has one already, commit that folder.`,
    });
  }
  const placeholders = workflows.filter(({ action }) => isPlaceholder(action));
  if (placeholders.length > 0) throw new TalcError(placeholders.map(warnOfPlaceholder));

  const uncommitted = await listUncommitted(repository, config);
  if (uncommitted.length > 0) {
    const problem = {
      message: `git does not have ${count(uncommitted.length, 'file')} of the site as it is here, such as ${uncommitted[0]}`,
      remedy: 'Only what is committed goes live. Commit your files with git add and git commit.',
    };
    const published = posix.join(repository.prefix, config.published);
    const committed = [...(await readTree(repository.git, tip)).keys()];
    if (!committed.some((path) => isUnder(published, path) && /\.(md|markdown)$/i.test(path)))
      throw new TalcError(problem);
    reporter.warn(problem);
  }
  return { repository, base, tip, workflows, mainWorkflow };
}

async function listUncommitted({ git, prefix }: Repository, config: Config): Promise<string[]> {
  const sources = [config.published, config.static, config.theme, config.file].filter(
    (each) => each !== undefined,
  );
  return [...(await readStatus(git)).keys()]
    .filter((path) => path.startsWith(prefix))
    .map((path) => path.slice(prefix.length))
    .filter((path) => sources.some((source) => isUnder(source, path)) && !isUnder(config.drafts, path));
}
