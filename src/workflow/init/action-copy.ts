import { diskFiles, type Overlay } from '../../fs/project-files.js';
import { release, type Release } from '../../fs/release.js';
import { shippedPath } from '../../fs/shipped.js';
import type { Git } from '../../git/git.js';
import { readObjects } from '../../git/objects.js';
import { ACTION_FOLDER } from '../../github/paths.js';
import type { Problem } from '../../diagnostics/problem.js';

const NOT_FOR_THE_ACTION = /^(cli\.js$|types\/|workflow\/init\/|[\w-]+\.yml$)/;
/** `-text` and `-filter` keep the repository's own rules, for line ends or LFS, away from these files. */
const ATTRIBUTES =
  '# Written by "talc init --upgrade". Do not edit.\n* linguist-generated -diff -text -filter\n';

/** The Action as a repository holds it, by path from the top. It is this very bundle. */
function listActionFiles(): Map<string, Buffer | null> {
  const bundle = diskFiles(shippedPath('.'));
  const read = (path: string): Buffer | null => bundle.read(path) ?? null;
  const paths = bundle.list('.').filter((path) => !NOT_FOR_THE_ACTION.test(path));
  return new Map([
    [`${ACTION_FOLDER}/.gitattributes`, Buffer.from(ATTRIBUTES)],
    [`${ACTION_FOLDER}/action.yml`, read('action.yml')],
    ...paths.map((path) => [`${ACTION_FOLDER}/dist/${path}`, read(path)] as const),
  ]);
}

/** The edits after which a repository holds the Action of this version, or none. */
export function planActionCopy(top: string, isWanted: boolean): Overlay {
  const disk = diskFiles(top);
  const wanted = isWanted ? listActionFiles() : new Map<string, Buffer | null>();
  const stale = disk.list(ACTION_FOLDER).filter((path) => !wanted.has(path));
  const changed = [...wanted].filter(([path, bytes]) => bytes && !disk.read(path)?.equals(bytes));
  return new Map([...changed, ...stale.map((path) => [path, null] as const)]);
}

/** What to say unless the copy in a commit is this very version. */
export async function findStaleCopy(git: Git, commit: string): Promise<Problem | undefined> {
  const name = `${commit}:${ACTION_FOLDER}/dist/package.json`;
  const copy = parseRelease((await readObjects(git, [name])).get(name)?.bytes);
  const own = release();
  if (copy?.buildId === own.buildId) return undefined;
  const upgrade = 'Run: talc init --upgrade';
  if (!copy)
    return {
      file: ACTION_FOLDER,
      message: 'is missing or damaged, and the workflow needs it',
      remedy: upgrade,
    };
  const describe = ({ version, buildId }: Release): string => `${version} (${buildId.slice(0, 7)})`;
  const isNewer = copy.version.localeCompare(own.version, 'en', { numeric: true }) > 0;
  return {
    file: ACTION_FOLDER,
    message: `is Talc ${describe(copy)} and this command is ${describe(own)}, so the live site may differ from your preview`,
    remedy: isNewer ? `Install Talc ${copy.version} here.` : upgrade,
  };
}

function parseRelease(bytes: Buffer | undefined): Release | undefined {
  const field = (name: string): string | undefined =>
    new RegExp(`"${name}": *"([^"]+)"`).exec(String(bytes))?.[1];
  const version = field('version');
  const buildId = field('buildId');
  return version && buildId ? { version, buildId } : undefined;
}
