import type { Changes } from '../build/output/write-outputs.js';

export interface Deployment {
  /** `superseded`: the source branch has moved on, and this build is not the newest. */
  status: 'deployed' | 'unchanged' | 'superseded' | 'planned';
  /** In a sentence. */
  message: string;
  /** The commit that holds the site; for Pages, the one it was built from. */
  commit?: string;
  url?: string;
  /** Against the last deployment, where that can be read. */
  changes?: Changes;
}

export function superseded(branch: string): Deployment {
  return {
    status: 'superseded',
    message: `Not deployed: ${branch} on the remote has newer changes than this build.`,
  };
}
