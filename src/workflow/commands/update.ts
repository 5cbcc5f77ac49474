import type { Config } from '../../config/config.js';
import { withOverlay, type ProjectFiles } from '../../fs/project-files.js';
import { textOf, type Post } from '../../content/post.js';
import { asList, readPost } from '../../content/read-post.js';
import type { MetadataChanges } from '../../content/set-metadata.js';
import { cleanSlug, slugOf } from '../../content/slugs.js';
import { Diagnostics } from '../../diagnostics/diagnostics.js';
import { TalcError } from '../../diagnostics/problem.js';
import { urlOf, wantedPath } from '../../build/address.js';
import { isStandalone } from '../../build/load-posts.js';
import { commitMessage } from '../commit-message.js';
import { stampOf, type Context } from '../context.js';
import type { Desk } from '../desk/desk.js';
import { readLeniently, sourceIn, summarise, titleOf, type Entry } from '../entry.js';
import { findEntry, matchEntry } from '../find-entry.js';
import { editMetadata, movePost, type Edits } from '../move-post.js';
import { planned, type Planned } from '../plan.js';
import { verifySite } from '../verify-site.js';

export interface FinishRequest {
  name?: string;
  all?: boolean;
  /** Whose lines win where both changed the same ones. */
  prefer?: 'update' | 'live';
  /** An update that is already live is no error, as when a job is run again. */
  mayBeDone?: boolean;
}

export async function startUpdate(
  { config }: Context,
  desk: Desk,
  name: string | undefined,
): Promise<Planned> {
  const live = findEntry(desk, name, ({ state }) => state === 'published', 'published post');
  const begun = stagedCopyOf(desk, live);
  if (begun)
    return planned(
      await desk.visit(begun),
      [`An update of "${titleOf(live)}" is under way in ${begun.post.path}`],
      [summarise(begun)],
    );

  const staged = sourceIn(config, live.post, 'updating');
  const edits = new Map(
    (['path', 'metadataPath'] as const).map((key) => [staged[key], desk.files.read(live.post[key]) ?? null]),
  );
  const wanted = `update/${cleanSlug(live.slug) || 'post'}`;
  const plan = await desk.begin(wanted, edits, commitMessage('Start an update of', [titleOf(live)]), live);
  const branch = plan.checkouts.find(({ to }) => to === wanted)?.to;
  return planned(
    plan,
    [`Edit ${staged.path}${branch ? ` on ${branch}` : ''}, then run: talc update finish ${live.slug}`],
    [summarise(live, { path: staged.path, branch })],
  );
}

export function stagedCopyOf(desk: Desk, { post }: Entry): Entry | undefined {
  return desk.entries.find((entry) => entry.state === 'updating' && entry.post.name === post.name);
}

/** By its own names or by the live post's, since an update may change both title and slug. */
export function findUpdate(desk: Desk, name: string | undefined): Entry {
  const live =
    name === undefined
      ? undefined
      : matchEntry(
          desk.entries.filter(({ state }) => state === 'published'),
          name,
        );
  return (
    (live && stagedCopyOf(desk, live)) ??
    findEntry(desk, name, ({ state }) => state === 'updating', 'staged update')
  );
}

export async function finishUpdate(
  context: Context,
  desk: Desk,
  { name, all, prefer, mayBeDone }: FinishRequest,
): Promise<Planned> {
  const done =
    mayBeDone && name !== undefined
      ? matchEntry(
          desk.entries.filter(({ state, post }) => state === 'published' && post.dates.update_date),
          name,
        )
      : undefined;
  if (done && !stagedCopyOf(desk, done))
    return planned(await desk.settle([done]), [`"${titleOf(done)}" has no update waiting`]);

  const entry = findUpdate(desk, name);
  const { path } = sourceIn(context.config, entry.post, 'published');
  let [slug, isNewAddress] = [entry.slug, false];
  const plan = await desk.land({
    entries: [entry],
    all,
    mayDropText: prefer !== undefined,
    message: commitMessage('Update', [titleOf(entry)]),
    async edit(_, files) {
      const finished = await finishEdits(context, desk, files, entry, prefer);
      ({ slug, isNewAddress } = finished);
      return finished.edits;
    },
    verify: (files) => verifySite(context, files, [{ path, isNewAddress }]),
  });
  return planned(
    plan,
    [`Updated "${titleOf(entry)}" in ${path}`],
    [summarise(entry, { slug, path, branch: undefined })],
    [slug],
  );
}

async function finishEdits(
  context: Context,
  desk: Desk,
  files: ProjectFiles,
  entry: Entry,
  prefer: FinishRequest['prefer'],
): Promise<{ edits: Edits; slug: string; isNewAddress: boolean }> {
  const { config } = context;
  const staged =
    readPost(files, entry.post, config.timeZone, () => {}) ?? readLeniently(config, files, entry.post);
  const source = sourceIn(config, staged, 'published');
  if (files.size(source.path) === undefined) {
    throw new TalcError({
      file: staged.path,
      message: `${source.path} is no longer published`,
      remedy: `Nothing was changed. Move this file to ${config.drafts}/ and publish it.`,
    });
  }
  const live = readLeniently(config, files, source);
  // A new picture may replace the live post's own, but not one that only some other post shows.
  const isOwn = (path: string): boolean =>
    [source.path, source.metadataPath].includes(path) ||
    path.startsWith(`${source.folder}/`) ||
    live.prose.text.includes(path.slice(path.lastIndexOf('/') + 1));
  const edits = await movePost(config, files, staged, 'published', isOwn);

  for (const key of new Set(
    source.path === source.metadataPath ? (['path'] as const) : (['path', 'metadataPath'] as const),
  )) {
    const [ours, theirs] = [files.read(staged[key]), files.read(source[key])];
    const ancestor = await desk.past?.liveAtStart(entry, staged[key], source[key]);
    const merged =
      ours &&
      theirs &&
      ancestor &&
      (await desk.past?.merge(
        staged[key],
        [ancestor, ours, theirs],
        prefer && (prefer === 'update' ? 'ours' : 'theirs'),
      ));
    if (!merged) continue;
    if ('bytes' in merged) edits.set(source[key], merged.bytes);
    else throw conflict(staged[key], merged.conflictLine, source[key], live, config);
  }

  const next = readLeniently(config, withOverlay(files, edits), source);
  const kept = keepAddress(config, live, next);
  editMetadata(edits, files, source.metadataPath, { ...kept, update_date: stampOf(context) });
  return {
    edits,
    slug: typeof kept.slug === 'string' ? kept.slug : slugOf(next, config.slugs),
    isNewAddress: 'aliases' in kept,
  };
}

function conflict(file: string, line: number, livePath: string, live: Post, config: Config): TalcError {
  const again = `talc update finish ${slugOf(live, config.slugs)}`;
  return new TalcError({
    file,
    line,
    message: `conflict: these lines were also changed in ${livePath} since the update began`,
    remedy: `Nothing was changed. Write them as you want them here, then run: ${again} --prefer update\nTo keep the live lines instead: ${again} --prefer live`,
  });
}

/** What has to change in an updated post so that its live address goes on working. */
function keepAddress(config: Config, live: Post, next: Post): MetadataChanges {
  const addressOf = (post: Post): string | undefined =>
    new Diagnostics().attempt(() => wantedPath(config, post, undefined, isStandalone(config, post)));
  const slug = slugOf(live, config.slugs);
  const pins = textOf(next, 'slug') === undefined && slugOf(next, config.slugs) !== slug;
  const [before, after] = [
    addressOf(live),
    addressOf(pins ? { ...next, metadata: { ...next.metadata, slug } } : next),
  ];
  const own = asList(next.metadata.aliases);
  const aliases = before && before !== after ? [...new Set([...own, `/${urlOf(before)}`])] : undefined;
  return { ...(pins && { slug }), ...(aliases && { aliases }) };
}
