import { LIMITS } from '../diagnostics/limits.js';
import { TalcError } from '../diagnostics/problem.js';
import {
  findTemplate,
  missingTemplate,
  partialFolders,
  type Place,
  type TemplateHost,
  type TemplateSource,
} from './template.js';

export type Import<Node> = (name: string, place: Place) => Node[];

/** Parses a template with a parser that may import others, guarding against cycles and runaway growth. */
export function expandImports<Node>(
  host: TemplateHost,
  top: TemplateSource,
  parse: (source: TemplateSource, importPartial: Import<Node>) => Node[],
): Node[] {
  let [imports, characters] = [0, 0];
  const parseBelow = (source: TemplateSource, trail: string[]): Node[] =>
    parse(source, (name, place) => {
      const folders = partialFolders(host, source.file);
      const partial = findTemplate(host, folders, name);
      if (!partial) {
        host.diagnostics.error(missingTemplate(host, folders, name, place));
      } else if (trail.includes(partial.file)) {
        const message = `imports go in a circle: ${[...trail, partial.file].join(' → ')}`;
        host.diagnostics.error({ ...place, message, remedy: 'Remove one of them.' });
      } else if (
        ++imports > LIMITS.includes ||
        trail.length > LIMITS.nesting ||
        (characters += partial.text.length) > LIMITS.textBytes
      ) {
        const message = `the imports of ${top.file} are past the limit on their number, depth or size`;
        throw new TalcError({
          ...place,
          message,
          remedy: 'Import fewer partials; docs/posts.md states the limits.',
        });
      } else {
        return parseBelow(partial, [...trail, partial.file]);
      }
      return [];
    });
  return parseBelow(top, [top.file]);
}
