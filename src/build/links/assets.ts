import { posix } from 'node:path';
import { excludedBy } from '../../config/excluded-by.js';
import { below, isUnder, joinInside } from '../../fs/paths.js';
import type { Place } from '../../template/template.js';
import { outputPath } from '../address.js';
import { FOLDER_OF, stateOfPath } from '../states.js';
import type { Project, Route } from '../site.js';

/** The files that are copied into the site as they are. */
export class Assets {
  /** The project file behind each path of the site. */
  readonly sources = new Map<string, string>();
  /** Where the old tool served a project file. */
  readonly #oldPaths = new Map<string, string>();

  constructor(private readonly project: Project) {}

  /** The `static` folder; under a dialect, also what the old tool served as it was, or with one of these posts. */
  addStatic(routes: Route[] = []): void {
    const { config, files, diagnostics, dialect } = this.project;
    const served = [
      ...(diagnostics.attempt(() => dialect?.findContent(files).staticFiles) ?? []),
      ...routes.flatMap((route) => [...(route.files ?? [])]),
    ];
    const folder = config.static;
    if (folder !== undefined) {
      for (const source of diagnostics.attempt(() => files.list(folder, excludedBy(config.exclude))) ?? [])
        if (!isUnder(config.built, source)) this.add(below(folder, source), source, { file: source });
    }
    for (const [path, source] of served) {
      // Of two files for one path, the old tools serve either without a word.
      if (this.sources.has(path)) continue;
      this.add(path, source, { file: source });
      this.#oldPaths.set(source, path);
    }
  }

  /** For `talc:asset:`. A missing asset is recorded, with who asked for it. */
  addNamed(name: string, askedAt: () => Place): string {
    const { config, files, diagnostics } = this.project;
    const path = joinInside(name.replace(/^\/+/, '') || '.');
    if (path === undefined) {
      diagnostics.error({
        ...askedAt(),
        message: `the asset "${name}" is outside the assets folder`,
        remedy: `Move it into ${config.assets}/.`,
      });
      return name;
    }
    const source = posix.join(config.assets, path);
    if (this.sources.get(path) === source) return path;
    diagnostics.attempt(() => {
      if (files.size(source) !== undefined) return this.add(path, source, { file: source });
      diagnostics.missingAsset({
        ...askedAt(),
        message: `the asset "${name}" does not exist`,
        remedy: `Add ${source}, or correct the name.`,
      });
    });
    return path;
  }

  /** For a file that a post links to. One from the post's own folder stays beside its page. */
  addLinked(source: string, { post, path: pagePath }: Route): string {
    const oldPath = this.#oldPaths.get(source);
    if (oldPath !== undefined) return oldPath;
    const { config } = this.project;
    const state = stateOfPath(config, source);
    const home = [config.static, state && config[FOLDER_OF[state]], config.assets].find(
      (folder) => folder && isUnder(folder, source),
    );
    const staysBeside = post.folder && isUnder(post.folder, source) && pagePath.endsWith('/index.html');
    const path = staysBeside
      ? posix.join(posix.dirname(pagePath), below(post.folder ?? '', source))
      : below(home ?? '.', source);
    return this.addWhereFree(path, source);
  }

  /** Falls back on the file's path in the project when a different file has the place. */
  addWhereFree(path: string, source: string): string {
    const chosen = this.isFree(path, source) ? path : source;
    this.add(chosen, source, { file: source });
    return chosen;
  }

  add(path: string, source: string, place: Place): void {
    const { diagnostics } = this.project;
    if (this.isFree(path, source))
      diagnostics.attempt(() => this.sources.set(outputPath(path, place), source));
    else
      diagnostics.error({
        ...place,
        message: `${source} and ${this.sources.get(path)} both become ${path}`,
        remedy: 'Rename one of them.',
      });
  }

  private isFree(path: string, source: string): boolean {
    const { files } = this.project;
    const holder = this.sources.get(path) ?? source;
    return holder === source || files.read(holder)?.equals(files.read(source) ?? Buffer.alloc(0)) === true;
  }
}
