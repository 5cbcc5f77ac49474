import { commitMessage } from '../commit-message.js';
import type { Desk } from '../desk/desk.js';
import { summarise, titleOf, type Entry } from '../entry.js';
import { findEntry } from '../find-entry.js';
import { planned, type Planned } from '../plan.js';

function findUnfinished(desk: Desk, name: string | undefined): Entry {
  return findEntry(desk, name, ({ state }) => state !== 'published', 'draft or staged update');
}

export async function save(desk: Desk, name: string | undefined): Promise<Planned> {
  const entry = findUnfinished(desk, name);
  const plan = await desk.amend(entry, () => new Map(), commitMessage('Save', [titleOf(entry)]));
  const isChanged = plan.refs.length + plan.pushes.length > 0;
  return planned(
    plan,
    [isChanged ? `Saved "${titleOf(entry)}"` : `"${titleOf(entry)}" has nothing new to save`],
    [summarise(entry)],
  );
}

export async function edit(desk: Desk, name: string | undefined): Promise<Planned> {
  const entry = findUnfinished(desk, name);
  return planned(
    await desk.visit(entry),
    [`Edit ${entry.post.path}${entry.branch ? ` on ${entry.branch}` : ''}`],
    [summarise(entry)],
  );
}
