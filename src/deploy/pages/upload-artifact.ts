import { DefaultArtifactClient } from '@actions/artifact';
import { messageOf, TalcError } from '../../diagnostics/problem.js';
import { pause, TRY_LATER } from '../../github/api.js';

const ATTEMPTS = 4;

/** Uploads files as one artifact, under `name` or a variation of it, and gives its id. */
export async function uploadArtifact(
  name: string,
  files: string[],
  root: string,
  retentionDays: number,
): Promise<number> {
  for (let attempt = 1; ; attempt++) {
    try {
      const { id } = await new DefaultArtifactClient().uploadArtifact(
        attempt === 1 ? name : `${name}-${attempt}`,
        files,
        root,
        { retentionDays },
      );
      if (id === undefined) throw new Error('the service gave no id');
      return id;
    } catch (error) {
      const reason = messageOf(error).replace(/sig=[^&\s"]+/g, 'sig=***');
      // The client retries server errors itself, but neither a dropped connection nor a name that is taken.
      if (
        attempt === ATTEMPTS ||
        !/already exists|ECONNRESET|ETIMEDOUT|ECONNREFUSED|socket hang up/.test(reason)
      ) {
        throw new TalcError(
          { message: `could not upload the artifact: ${reason.split('\n')[0]}`, remedy: remedyFor(reason) },
          { cause: error },
        );
      }
      await pause(250 * attempt);
    }
  }
}

function remedyFor(reason: string): string {
  if (/quota|insufficient usage/i.test(reason))
    return 'Delete old artifacts, or raise the storage limit in the billing settings.';
  if (/ACTIONS_(RUNTIME_TOKEN|RESULTS_URL)/.test(reason))
    return 'Run Talc with "uses:": a "run:" step cannot upload artifacts.';
  return /GHES/.test(reason)
    ? 'GitHub Enterprise Server lacks this service. Use "deploy: branch".'
    : TRY_LATER;
}
