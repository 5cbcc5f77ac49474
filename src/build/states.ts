import type { Config } from '../config/config.js';
import { isUnder } from '../fs/paths.js';
import type { State } from './site.js';

/** The config key that names the folder of each state. */
export const FOLDER_OF = { draft: 'drafts', published: 'published', updating: 'updating' } as const;

/** The state whose folder holds a path; the innermost, when one folder holds another. */
export function stateOfPath(config: Config, path: string): State | undefined {
  let found: State | undefined;
  for (const state of ['published', 'draft', 'updating'] as const) {
    const folder = config[FOLDER_OF[state]];
    if (isUnder(folder, path) && (!found || isUnder(config[FOLDER_OF[found]], folder))) found = state;
  }
  return found;
}
