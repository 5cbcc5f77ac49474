import { getInput } from '@actions/core';
import type { GitDeployOptions } from '../deploy/git-target.js';
import { nearest } from '../diagnostics/nearest.js';
import { TalcError } from '../diagnostics/problem.js';

const COMMANDS = [
  'build',
  'new',
  'publish',
  'publish-due',
  'schedule',
  'update-start',
  'update-finish',
  'unpublish',
  'rename',
  'unschedule',
  'discard',
] as const;
const TARGETS = ['pages', 'branch', 'commit', 'later', 'none'] as const;
const LONGEST_TIMEOUT = 600;

export interface Inputs {
  command: (typeof COMMANDS)[number];
  /** One post a line. */
  posts: string[];
  title: string;
  at: string;
  deploy: (typeof TARGETS)[number];
  gitDeploy: Omit<GitDeployOptions, 'to' | 'base'>;
  token: string;
  workingDirectory: string;
  /** Seconds. */
  timeout: number;
  /** Open a pull request in place of a commit on the base branch. */
  pullRequest: boolean;
  dryRun: boolean;
  strict: boolean;
}

function choice<T extends string>(name: string, options: readonly T[], fallback: T): T {
  const value = getInput(name) || fallback;
  const found = options.find((option) => option === value.toLowerCase());
  if (found) return found;
  const [near] = nearest(value, options);
  throw new TalcError({
    message: `the input ${name} is "${value}"`,
    remedy: `${near ? `Did you mean "${near}"? ` : ''}It can be: ${options.join(', ')}.`,
  });
}

function flag(name: string): boolean {
  return choice(name, ['true', 'false'], 'false') === 'true';
}

function required(name: string, command: string): never {
  throw new TalcError({
    message: `the command ${command} needs the input ${name}`,
    remedy: 'Fill it in when you run the workflow.',
  });
}

export function readInputs(eventName: string): Inputs {
  const optional = (name: string): string | undefined => getInput(name) || undefined;
  const posts = getInput('post')
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean);
  const command = choice(
    'command',
    COMMANDS,
    posts.length > 0 ? 'publish' : eventName === 'schedule' ? 'publish-due' : 'build',
  );
  const title = getInput('title');
  const at = getInput('at');
  const timeout = Number(optional('timeout') ?? LONGEST_TIMEOUT);
  if (['new', 'rename'].includes(command) && !title) required('title', command);
  if (command === 'schedule' && !at) required('at', command);
  if (!['build', 'new', 'publish-due'].includes(command) && posts.length === 0) required('post', command);
  if (!(timeout > 0 && timeout <= LONGEST_TIMEOUT)) {
    throw new TalcError({
      message: `the input timeout is "${getInput('timeout')}"`,
      remedy: `Give a number of seconds, up to ${LONGEST_TIMEOUT}.`,
    });
  }
  return {
    command,
    posts,
    title,
    at,
    timeout,
    deploy: choice('deploy', TARGETS, 'pages'),
    token: getInput('token'),
    workingDirectory: getInput('working-directory') || '.',
    pullRequest: flag('pull-request'),
    dryRun: flag('dry-run'),
    strict: flag('strict'),
    gitDeploy: {
      branch: optional('branch'),
      cname: optional('cname'),
      destination: optional('destination'),
      keepFiles: flag('keep-files'),
      singleCommit: flag('single-commit'),
      repository: optional('repository'),
      commitMessage: optional('commit-message'),
      committerName: optional('committer-name'),
      committerEmail: optional('committer-email'),
    },
  };
}
