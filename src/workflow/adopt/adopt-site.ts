import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Cache } from '../../build/cache/cache.js';
import { planSite } from '../../build/plan-site.js';
import type { Site } from '../../build/site.js';
import { applyDefaults } from '../../config/apply-defaults.js';
import type { UserConfig } from '../../config/config.js';
import { isFlag } from '../../content/read-post.js';
import { problemsOf, type Problem } from '../../diagnostics/problem.js';
import { findOldSite } from '../../dialects/find-old-site.js';
import type { OldSite } from '../../dialects/old-site.js';
import { diskFiles, withOverlay, type ProjectFiles } from '../../fs/project-files.js';
import { configText } from './config-text.js';
import { findRivalWorkflows } from './find-rival-workflows.js';
import { applyLiveSpans } from './live-spans.js';
import { describeReport, groupFindings, type AdoptionReport } from './report.js';

export interface Adoption {
  /** The old tool's name. */
  tool: string;
  /** From the project's root: the config, and the posts that become scheduled drafts. */
  edits: Map<string, Buffer | null>;
  built: string;
  report: AdoptionReport;
  /** The report, for a person. */
  lines: string[];
}

const CONFIG_FILE = 'talc.config.js';
/** Leaving a file out can uncover another's error. A site with more rounds than this has a different problem. */
const MAX_ROUNDS = 20;

/** Plans the move of another tool's site to Talc, and writes nothing. Undefined when `root` holds no such site. */
export async function adoptSite(root: string, host: { now(): number }): Promise<Adoption | undefined> {
  const disk = diskFiles(root);
  const found = findDespiteBadLinks(disk);
  if (!found) return undefined;
  const { old, badLinks } = found;
  const base = withTalcSettings(old.config, disk, root);
  const cache = Cache.inMemory();
  const plan = async (config: UserConfig, files: ProjectFiles): Promise<Site> => {
    // Pictures change no address, and reading them all would make init slow.
    const quick = { ...config, images: false, socialCards: false };
    const site = await planSite(applyDefaults(quick, root, CONFIG_FILE), files, { cache });
    site.workers.stopIdle();
    return site;
  };

  const leftOut = badLinks.map(asLeftOut);
  const edits: Adoption['edits'] = new Map();
  const scheduled: Problem[] = [];
  const configNow = (): UserConfig => ({
    ...base,
    exclude: [...new Set([...(base.exclude ?? []), ...leftOut.flatMap(({ file }) => file ?? [])])],
  });
  let site = await plan(configNow(), disk);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const failing = site.diagnostics.errors.filter(
      ({ file }) => file && file !== CONFIG_FILE && !site.config.exclude.includes(file),
    );
    const spans = applyLiveSpans(site, host.now());
    if (failing.length + spans.expired.length + spans.scheduled.length === 0) break;
    leftOut.push(...failing.map(asLeftOut), ...spans.expired);
    scheduled.push(...spans.scheduled);
    for (const [path, bytes] of spans.edits) edits.set(path, bytes);
    site = await plan(configNow(), withOverlay(disk, edits));
  }

  const config = withTitle(withMath(configNow(), site), site);
  edits.set(CONFIG_FILE, Buffer.from(configText(config, old.tool)));
  const problems = [
    ...site.diagnostics.errors,
    ...findRivalWorkflows(root, old.tool),
    ...old.notes,
    ...leftOut,
    ...scheduled,
    ...problemsOfSite(site),
  ];
  const report = { tool: old.tool, ...countSite(site, disk), findings: groupFindings(problems) };
  return { tool: old.tool, edits, built: site.config.built, report, lines: describeReport(report) };
}

/** A symbolic link that leads nowhere fails any listing of its folder, so each is found and passed over in turn. */
function findDespiteBadLinks(disk: ProjectFiles): { old: OldSite; badLinks: Problem[] } | undefined {
  const badLinks: Problem[] = [];
  const isBad = (path: string): boolean => badLinks.some(({ file }) => file === path);
  const files: ProjectFiles = {
    ...disk,
    list: (folder, skip) =>
      isBad(folder) ? [] : disk.list(folder, (path) => isBad(path) || skip?.(path) === true),
  };
  for (;;) {
    try {
      const old = findOldSite(files);
      return old && { old, badLinks };
    } catch (error) {
      const [problem] = problemsOf(error) ?? [];
      if (!problem?.file || !problem.message.startsWith('is a link') || isBad(problem.file)) throw error;
      badLinks.push(problem);
    }
  }
}

function asLeftOut(problem: Problem): Problem {
  const remedy = `${problem.remedy ?? 'Correct it.'} Then take it off the exclude list in ${CONFIG_FILE}.`;
  return { ...problem, message: `is left out: ${problem.message}`, remedy };
}

/** Adds what every new site gets, and keeps Talc's folders clear of the site's own. */
function withTalcSettings(config: UserConfig, disk: ProjectFiles, root: string): UserConfig {
  const isTaken = (folder: string): boolean =>
    existsSync(join(root, folder)) && disk.size(`${folder}/.talc-manifest`) === undefined;
  const folders = (['built', 'updating', 'theme'] as const)
    .filter(isTaken)
    .map((key) => [key, `talc-${key}`] as const);
  return {
    ...config,
    ...Object.fromEntries(folders),
    markdown: { typography: true, ...config.markdown },
    shortcodes: true,
    images: true,
    socialCards: true,
    git: { ...config.git, publishOnMerge: true },
  };
}

/** Where the old config has no title, the home page's stands in, or else the folder's name. */
function withTitle(config: UserConfig, site: Site): UserConfig {
  const home = site.posts.find(({ path, post }) => path === 'index.html' && 'title' in post.lines);
  return { ...config, site: { title: home?.post.title ?? basename(site.config.root), ...config.site } };
}

/** The old tools leave formulas to a script in the layout, so only the posts tell that a site has any. */
function withMath(config: UserConfig, { posts }: Site): UserConfig {
  const hasFormula = (body: string): boolean =>
    /\$\$[^$]*\\[a-z]{2}[^$]*\$\$/.test(body.replace(/^ *(```|~~~)[^]*?^ *\1|`[^`\n]*`/gm, ''));
  const math = posts.some(({ post }) => isFlag(post, 'math', true) || hasFormula(post.prose.body));
  return math ? { ...config, markdown: { ...config.markdown, math } } : config;
}

function problemsOfSite({ config, files, dialect, diagnostics, collisions, brokenLinks }: Site): Problem[] {
  const skipped = diagnostics.attempt(() => dialect?.findContent(files).skipped) ?? [];
  const noUrl = {
    message: 'the old config has no address, and feeds need one',
    remedy: `Set site.url in ${CONFIG_FILE}. On Pages, the Action fills it in.`,
  };
  // The dates will come from git.
  const isSolved = ({ message }: Problem): boolean => config.git.dates && message.includes('no publish_date');
  return [
    ...(config.site.url ? [] : [noUrl]),
    ...skipped.map(({ path, reason }) => ({ file: path, message: `is left out: it ${reason}` })),
    ...collisions,
    ...diagnostics.warnings.filter((problem) => !isSolved(problem)),
    ...brokenLinks,
  ];
}

function countSite(
  { posts, outputs, assets }: Site,
  disk: ProjectFiles,
): Omit<AdoptionReport, 'tool' | 'findings'> {
  const all = [...outputs.values()];
  const files = [...assets.values()].filter((source) => disk.size(source) !== undefined).length;
  return {
    posts: posts.filter(({ isStandalone }) => !isStandalone).length,
    pages: posts.filter(({ isStandalone }) => isStandalone).length,
    addresses: all.filter(({ kind, path }) => kind !== 'asset' && /\.(html?|xml)$/.test(path)).length,
    redirects: all.filter(({ kind }) => kind === 'redirect').length,
    files,
  };
}
