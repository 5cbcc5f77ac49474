import { posix } from 'node:path';
import { diskFiles, withOverlay, type Overlay, type ProjectFiles } from '../../fs/project-files.js';
import { stampOf, type Context } from '../context.js';
import { entriesIn, type Entry } from '../entry.js';
import { emptyPlan, type Plan } from '../plan.js';
import type { Desk, Edit, Landing } from './desk.js';

function planOf(edits: Overlay): Plan {
  return {
    ...emptyPlan(),
    edits,
    steps: [...edits].map(([path, bytes]) => `${bytes ? 'write' : 'remove'} ${path}`),
  };
}

/** Without git, commands only move files. */
export class FolderDesk implements Desk {
  readonly files: ProjectFiles;
  readonly entries: Entry[];

  constructor(private readonly context: Context) {
    this.files = diskFiles(context.config.root);
    this.entries = entriesIn(context.config, this.files);
  }

  begin(_: string, edits: Overlay): Promise<Plan> {
    return Promise.resolve(planOf(edits));
  }

  async amend(_: Entry, edit: Edit): Promise<Plan> {
    return planOf(await edit(this.files));
  }

  visit(): Promise<Plan> {
    return Promise.resolve(emptyPlan());
  }

  async land(landing: Landing): Promise<Plan> {
    const edits = new Map<string, Buffer | null>();
    const files = withOverlay(this.files, edits);
    for (const entry of landing.entries)
      for (const [path, bytes] of await landing.edit(entry, files)) edits.set(path, bytes);
    await landing.verify(files);
    return planOf(edits);
  }

  settle(): Promise<Plan> {
    return Promise.resolve(emptyPlan());
  }

  withdraw(entry: Entry, _: string, edit: Edit): Promise<Plan> {
    return this.amend(entry, edit);
  }

  async drop(_: Entry, edit: Edit): Promise<{ plan: Plan; wayBack: string }> {
    const removals = await edit(this.files);
    const base = posix.join(
      this.context.config.drafts,
      '.discarded',
      stampOf(this.context).slice(0, 19).replace(/\D+/g, '-'),
    );
    let bin = base;
    for (let number = 2; this.files.list(bin).length > 0; number++) bin = `${base}.${number}`;
    const kept = [...removals.keys()].map(
      (path) => [posix.join(bin, path), this.files.read(path) ?? null] as const,
    );
    return {
      plan: planOf(new Map([...kept, ...removals])),
      wayBack: `Its files are kept in ${bin}/. Move them back to restore it.`,
    };
  }
}
