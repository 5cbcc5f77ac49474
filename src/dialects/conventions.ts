import { posix } from 'node:path';
import * as v from 'valibot';
import { wallText, type PostDate } from '../content/time-zone.js';
import type { Conventions } from './dialect.js';
import { flagSetting } from './parse-settings.js';
import { folderOf } from './site-files.js';

const DATED = /^\d{4}-\d\d?-\d\d?[-_]/;

/** The settings that say where a new post goes, for a tool that leaves that to the site. */
export function namingSettings(
  postsFolder: string,
): Record<'postsFolder', v.OptionalSchema<v.StringSchema<undefined>, string>> & {
  datedNames: typeof flagSetting;
} {
  return { postsFolder: v.optional(v.string(), postsFolder), datedNames: flagSetting };
}

export interface Naming {
  /** Below `published`; empty for the folder itself. */
  postsFolder: string;
  datedNames: boolean;
}

export function conventionsOf({ postsFolder, datedNames }: Naming, keys: Conventions['keys']): Conventions {
  return {
    draftName: (slug, hasFolder) => posix.join(postsFolder, hasFolder ? `${slug}/index.md` : `${slug}.md`),
    publishedName: (name, date) => (datedNames ? withDate(name, date) : name),
    keys,
  };
}

/** The part of a name that stands for the post: its own folder if it has one, or else the file. */
function ownPart(name: string): string {
  return /\/index(\.[\w-]+)+$/.test(name) ? folderOf(name) : name;
}

function withDate(name: string, date: PostDate): string {
  const at = ownPart(name).lastIndexOf('/') + 1;
  return DATED.test(name.slice(at))
    ? name
    : `${name.slice(0, at)}${wallText(date).slice(0, 10)}-${name.slice(at)}`;
}

/** The habits behind the names of a site's posts. `names` should leave out the pages, where the caller can tell. */
export function guessNaming(names: string[]): Partial<Naming> {
  const byFolder = new Map<string, string[]>();
  for (const name of names.map(ownPart)) {
    // A folder for each year is no place for next year's posts.
    const folder = folderOf(name).replace(/(^|\/)\d{4}(\/.*)?$/, '');
    byFolder.set(folder, [...(byFolder.get(folder) ?? []), name]);
  }
  // Of two folders as full, the top one more likely holds pages.
  const [fullest] = [...byFolder].sort(
    ([a, ofA], [b, ofB]) => ofB.length - ofA.length || b.length - a.length,
  );
  if (!fullest) return {};
  const [postsFolder, posts] = fullest;
  const dated = posts.filter((name) => DATED.test(posix.basename(name)));
  return { postsFolder, datedNames: dated.length * 2 > posts.length || undefined };
}
