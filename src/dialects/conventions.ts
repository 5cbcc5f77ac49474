import { posix } from 'node:path';
import * as v from 'valibot';
import { wallText, type PostDate } from '../content/time-zone.js';
import { below, compareText } from '../fs/paths.js';
import type { ProjectFiles } from '../fs/project-files.js';
import type { Conventions } from './adapter.js';
import { flagSetting } from './parse-settings.js';
import { folderOf } from './site-files.js';

const DATED = /^\d{4}-\d\d?-\d\d?[-_]/;

/** The settings that say where a new post goes, for a tool that leaves that to the site. */
export function namingSettings(postsFolder: string): Record<
  'postsFolder',
  v.OptionalSchema<v.StringSchema<undefined>, string>
> & {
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

/** `2020-01-02-cold_tea` is `Cold tea`. Only a site's top folder has no name. */
export function titleFromName(name: string): string {
  const words = name.replace(DATED, '').replace(/[-_]+/g, ' ').trim();
  return words.charAt(0).toUpperCase() + words.slice(1) || name || 'Home';
}

/** The part of a name that stands for the post: its own folder if it has one, or else the file. */
function ownPart(name: string): string {
  return /\/index(\.[\w-]+)+$/.test(name) ? folderOf(name) : name;
}

/** A date in the name stays, unless the post is published before that day. */
function withDate(name: string, date: PostDate): string {
  const at = ownPart(name).lastIndexOf('/') + 1;
  const prefix = `${wallText(date).slice(0, 10)}-`;
  const written = DATED.exec(name.slice(at))?.[0] ?? '';
  const isKept =
    written !== '' && written.replace(/-(\d)(?=[-_])/g, '-0$1').slice(0, 10) <= prefix.slice(0, 10);
  return isKept ? name : name.slice(0, at) + prefix + name.slice(at + written.length);
}

/** How many of the newest posts show where a site's author puts posts today. */
const RECENT = 20;

/** The habits behind the names of the newest dated files among `paths`, which lie below `folder`. */
export function guessNaming(files: ProjectFiles, folder: string, paths: string[]): Partial<Naming> {
  const dayOf = (path: string): string | undefined => {
    const head = files.read(path)?.toString('utf8', 0, 4096) ?? '';
    const [, ...parts] =
      /^\W*(?:date|path)\W+(\d{4})\W(\d\d)\W(\d\d)/im.exec(head) ?? /(\d{4})-(\d\d)-(\d\d)/.exec(path) ?? [];
    return parts.join('-') || undefined;
  };
  const names = paths
    .flatMap((path) => {
      const day = dayOf(path);
      return day ? { day, name: ownPart(below(folder, path)) } : [];
    })
    .sort((a, b) => compareText(b.day, a.day))
    .slice(0, RECENT)
    .map(({ name }) => name);

  const byFolder = new Map<string, string[]>();
  for (const name of names) {
    // A folder for each year is no place for next year's posts.
    const key = folderOf(name).replace(/(^|\/)\d{4}(\/.*)?$/, '');
    byFolder.set(key, [...(byFolder.get(key) ?? []), name]);
  }
  // A few dated files at the top are more likely pages, such as about.md.
  const weight = ([key, { length }]: [string, string[]]): number => (key === '' && length < 6 ? 0 : length);
  const [fullest] = [...byFolder].sort((a, b) => weight(b) - weight(a));
  if (!fullest) return {};
  const [postsFolder, posts] = fullest;
  const dated = posts.filter((name) => DATED.test(posix.basename(name)));
  return { postsFolder, datedNames: dated.length * 2 > posts.length || undefined };
}
