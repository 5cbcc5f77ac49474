import { posix } from 'node:path';
import { below, isUnder, joinInside } from '../../fs/paths.js';
import type { Place } from '../../template/template.js';
import { outputPath } from '../address.js';
import { FOLDER_OF, stateOfPath } from '../states.js';
import type { Project, Route } from '../site.js';

/** The files that are copied into the site as they are. */
export class Assets {
  /** The project file behind each path of the site. */
  readonly sources = new Map<string, string>();

  constructor(private readonly project: Project) {}

  addStatic(): void {
    const { config, files, diagnostics } = this.project;
    const folder = config.static;
    if (folder === undefined) return;
    for (const source of diagnostics.attempt(() => files.list(folder)) ?? [])
      if (!isUnder(config.built, source)) this.add(below(folder, source), source, { file: source });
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
