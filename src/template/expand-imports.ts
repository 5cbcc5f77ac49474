import { LIMITS } from '../diagnostics/limits.js';
import { TalcError } from '../diagnostics/problem.js';
import {
  findTemplate,
  missingTemplate,
  partialFolders,
  type Place,
  type TemplateFolders,
  type TemplateSource,
} from './template.js';

/** Parses a partial. One that cannot be imported is reported, and has no nodes. */
export type ImportPartial<Node> = (name: string, place: Place) => Node[];

/**
 * Parses a template and the partials that it imports, and refuses cycles and runaway growth.
 * `firstFolders` are searched before the usual ones.
 */
export function expandImports<Node>(
  host: TemplateFolders,
  top: TemplateSource,
  parse: (source: TemplateSource, importPartial: ImportPartial<Node>) => Node[],
  firstFolders: string[] = [],
): Node[] {
  let imports = 0;
  let characters = 0;

  /** `chain` lists the files that led to this one, and ends with it. */
  function parseWithImports(source: TemplateSource, chain: string[]): Node[] {
    return parse(source, (name, place) => {
      const folders = [...firstFolders, ...partialFolders(host, source.file)];
      const partial = findTemplate(host, folders, name);
      if (!partial) {
        host.diagnostics.error(missingTemplate(host, folders, name, place));
        return [];
      }
      if (chain.includes(partial.file)) {
        const message = `imports go in a circle: ${[...chain, partial.file].join(' → ')}`;
        host.diagnostics.error({ ...place, message, remedy: 'Remove one of them.' });
        return [];
      }
      imports++;
      characters += partial.text.length;
      if (imports > LIMITS.includes || chain.length > LIMITS.nesting || characters > LIMITS.textBytes) {
        throw new TalcError({
          ...place,
          message: `the imports of ${top.file} are past the limit on their number, depth or size`,
          remedy: 'Import fewer partials; docs/posts.md states the limits.',
        });
      }
      return parseWithImports(partial, [...chain, partial.file]);
    });
  }
  return parseWithImports(top, [top.file]);
}
