import type { Diagnostics } from '../diagnostics/diagnostics.js';
import { foldersAbove, isUnder } from '../fs/paths.js';
import { assetOutputs } from './asset-outputs.js';
import { generatedPages } from './generated/generated-pages.js';
import { redirectPages } from './generated/redirects.js';
import { withPageImports } from './pages/templates.js';
import type { AssembledSite, Output } from './site.js';

/** Every file of the site, by path. Build, check, serve and the check before a publish all read this list. */
export async function listOutputs(site: AssembledSite): Promise<Map<string, Output>> {
  const { diagnostics } = site;
  const copies = assetOutputs(site).map((output) => withPageImports(site, output));
  // Of two files with one path the later stays, so a file in static/ replaces a card.
  const files = [...site.posts.flatMap((post) => post.pictures ?? []), ...copies];
  const outputs = new Map(files.map((output) => [output.path, output]));
  for (const page of [...site.pages, ...(await generatedPages(site))]) {
    const holder = outputs.get(page.path);
    if (!holder || (page.kind === 'generated' && !overridesGenerated(site, holder)))
      outputs.set(page.path, page);
    else if (page.kind !== 'generated') {
      const message = `its page ${page.path} would replace ${holder.source}`;
      diagnostics.error({ file: page.source, message, remedy: 'Rename one of them.' });
    }
  }
  for (const page of redirectPages(site, site.posts, (path) => outputs.has(path)))
    outputs.set(page.path, page);
  refuseFileAsFolder(outputs, diagnostics);
  return outputs;
}

/** Only a static file does: one that a post happens to link to was not put there for that. */
function overridesGenerated({ config, dialect }: AssembledSite, { kind, source }: Output): boolean {
  const isStatic = dialect !== undefined || (config.static !== undefined && isUnder(config.static, source));
  return kind !== 'asset' || isStatic;
}

function refuseFileAsFolder(outputs: Map<string, Output>, diagnostics: Diagnostics): void {
  const parents = new Set<string>();
  for (const path of outputs.keys()) parents.add(path.slice(0, path.lastIndexOf('/') + 1));
  for (const folder of new Set([...parents].flatMap(foldersAbove))) {
    const file = outputs.get(folder)?.source;
    if (file === undefined) continue;
    const message = `${folder} would be both a file and a folder of the site`;
    diagnostics.error({ file, message, remedy: 'Rename one of them.' });
  }
}
