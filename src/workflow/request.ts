import type { FinishRequest } from './commands/finish-update.js';
import type { NewRequest } from './commands/new-draft.js';
import type { PublishRequest } from './commands/publish.js';
import type { RenameRequest } from './commands/rename.js';
import type { SaveRequest } from './commands/save.js';
import type { ScheduleRequest } from './commands/schedule.js';
import type { SyncRequest } from './commands/sync.js';

/** What a shell asks for. `prune` only deletes finished branches. */
export type Request =
  | ({ command: 'new' } & NewRequest)
  | ({ command: 'save' } & SaveRequest)
  | ({ command: 'sync' } & SyncRequest)
  | ({ command: 'publish' | 'publish-due' } & PublishRequest)
  | ({ command: 'update-finish' } & FinishRequest)
  | ({ command: 'schedule' } & ScheduleRequest)
  | ({ command: 'rename' } & RenameRequest)
  | { command: 'restore'; name: string }
  | {
      command: 'edit' | 'unschedule' | 'update-start' | 'update-abort' | 'unpublish' | 'discard' | 'prune';
      name?: string;
    };
