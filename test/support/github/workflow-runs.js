// Runs the workflow files of the double's repository as GitHub would, one job at a time.
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { git } from '../git.js';
import { makeProject, read } from '../project.js';
import { makeTestMerge } from './merge-buttons.js';
import { commitOf } from './replies.js';

const workflowsByCommit = new Map();

/** The parsed workflows at a commit, each with its path. */
export function workflowsAt(github, commit = commitOf(github, 'HEAD')) {
  if (!commit) return [];
  if (!workflowsByCommit.has(commit)) {
    const paths = git(github.origin, 'ls-tree', '--name-only', commit, '.github/workflows/').split('\n');
    const load = (path) => ({ path, ...parse(git(github.origin, 'show', `${commit}:${path}`)) });
    workflowsByCommit.set(commit, paths.filter(Boolean).map(load));
  }
  return workflowsByCommit.get(commit);
}

/** Sixty days without activity: every file that has a schedule is turned off, with all of its triggers. */
export function passIdleDays(github) {
  for (const { path, on } of workflowsAt(github))
    if (on.schedule) github.workflowStates[path] = 'disabled_inactivity';
}

/** Queues a run of each workflow that listens to the event. Resolves to those runs once they are completed. */
export async function trigger(github, event, { ref = 'refs/heads/main', payload, inputs, only } = {}) {
  const sha = commitOf(github, ref);
  if (event === 'push' && git(github.origin, 'log', '-1', '--format=%B', sha).includes('[skip ci]'))
    return [];
  const listening = workflowsAt(github, sha).filter(
    ({ path, on }) => event in on && !github.workflowStates[path] && path === (only ?? path),
  );
  const runs = listening.map((workflow) => {
    const run = {
      id: github.runs.length + 1,
      path: workflow.path,
      event,
      ref,
      sha,
      payload,
      status: 'queued',
      jobs: {},
    };
    const declared = Object.entries(workflow.on[event]?.inputs ?? {});
    run.inputs = Object.fromEntries(
      declared.map(([name, input]) => [name, inputs?.[name] ?? input.default ?? '']),
    );
    github.runs.push(run);
    github.idle = Promise.resolve(github.idle).then(() => execute(github, workflow, run));
    return run;
  });
  await github.idle;
  return runs;
}

export function triggerPullRequest(github, { number, head, base }) {
  makeTestMerge(github.origin, head, { base, number });
  const side = (ref) => ({ ref, sha: commitOf(github, ref), repo: { full_name: github.name } });
  const payload = { pull_request: { number, head: side(head), base: side(base) } };
  return trigger(github, 'pull_request', { ref: `refs/pull/${number}/merge`, payload });
}

async function execute(github, workflow, run) {
  const { interpolateAll, passes } = await import('./expressions.js');
  const { event, ref, sha, id, payload, inputs } = run;
  const context = {
    event_name: event,
    event: event === 'schedule' ? {} : { repository: { default_branch: 'main' }, ...payload },
    ref,
    ref_name: ref.replace(/^refs\/\w+\//, ''),
    sha,
    run_id: String(id),
    token: github.token,
  };
  run.status = 'in_progress';
  try {
    for (const [name, job] of Object.entries(workflow.jobs)) {
      const needs = Object.fromEntries([job.needs ?? []].flat().map((each) => [each, run.jobs[each]]));
      const contexts = { github: context, inputs, needs, steps: {} };
      const hasFailed = Object.values(needs).some(({ result }) => result !== 'success');
      run.jobs[name] = { result: 'skipped', outputs: {} };
      if (!passes(job.if, contexts, hasFailed)) continue;
      const talc = await asJob(github, workflow, job, () => runSteps(github, run, job.steps, contexts));
      const outputs = interpolateAll(job.outputs, contexts);
      run.jobs[name] = { result: talc.code === 0 ? 'success' : 'failure', outputs, talc };
    }
    run.conclusion = Object.values(run.jobs).some(({ result }) => result === 'failure')
      ? 'failure'
      : 'success';
  } finally {
    run.status = 'completed';
  }
}

/** While a job runs, the workflow's token has that job's permissions and no others. */
async function asJob(github, workflow, { permissions: granted = workflow.permissions, environment }, work) {
  const { permissions, hasEnvironment } = github;
  github.permissions = {
    contents: granted.contents === 'write',
    pages: granted.pages === 'read' ? 'read' : granted.pages === 'write',
    idToken: granted['id-token'] === 'write',
    pullRequests: granted['pull-requests'] === 'write',
  };
  github.hasEnvironment = (environment?.name ?? environment) === 'github-pages';
  if (environment) github.environmentRecords++;
  try {
    return await work();
  } finally {
    Object.assign(github, { permissions, hasEnvironment });
  }
}

/** Gives the result of the Talc step. */
async function runSteps(github, run, steps, contexts) {
  const { interpolateAll, passes } = await import('./expressions.js');
  const { checkOutLfs, checkout, runAction } = await import('./runner.js');
  const toCache = [];
  let workspace;
  let result;
  for (const { id, uses, if: condition, with: given } of steps) {
    if (!passes(condition, contexts, Boolean(result?.code))) continue;
    const inputs = interpolateAll(given, contexts);
    if (uses.startsWith('actions/checkout@')) {
      workspace = checkout(github, {
        ref: inputs.ref ?? run.ref,
        commit: inputs.ref ?? run.sha,
        layout: 'v6',
      });
      if (inputs.lfs === 'true') await checkOutLfs(workspace);
    } else if (/^actions\/cache(\/restore)?@/.test(uses)) {
      const saved = github.caches.findLast(({ key }) => key.startsWith(inputs['restore-keys']));
      if (saved) cpSync(saved.folder, join(workspace, inputs.path), { recursive: true });
      if (!uses.includes('restore')) toCache.push({ ...inputs, wasRestored: Boolean(saved) });
    } else {
      if (!uses.startsWith('./') && !github.actions[uses])
        throw new Error(`Unable to resolve action ${uses}`);
      const folder = github.actions[uses] ?? join(workspace, uses);
      const declared = parse(read(folder, 'action.yml')).inputs;
      expect(Object.keys(declared)).toEqual(expect.arrayContaining(Object.keys(inputs)));
      const env = {
        GITHUB_REF: run.ref,
        GITHUB_REF_NAME: contexts.github.ref_name,
        GITHUB_RUN_ID: String(run.id),
        GITHUB_SHA: run.sha,
      };
      result = await runAction(github, inputs, {
        event: run.event,
        workspace,
        payload: run.payload,
        env,
        folder,
      });
      if (id) contexts.steps[id] = { outputs: result.outputs };
    }
  }
  for (const { path, key, wasRestored } of result.code === 0 ? toCache : []) {
    if (!existsSync(join(workspace, path))) continue;
    const folder = makeProject();
    cpSync(join(workspace, path), folder, { recursive: true });
    github.caches.push({ key, folder, wasRestored });
  }
  return result;
}
