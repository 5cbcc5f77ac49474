import { GitHubApi } from '../github/api.js';
import { TalcError } from '../diagnostics/problem.js';
import type { Job } from './job.js';

export function apiOf({ inputs: { token }, runner: { serverUrl, apiUrl, repository } }: Job): GitHubApi {
  if (!token)
    throw new TalcError({
      message: 'the input token is empty',
      remedy: "Leave it out to use the workflow's own token, or check the secret's name.",
    });
  return new GitHubApi({ serverUrl, apiUrl, repository }, token);
}
