// remark's time grows with the square of a text's lists, so a long text is parsed a section at a time. That is
// why neither path needs a limit on length.
import type { Root } from 'mdast';
import type { Construct } from 'micromark-util-types';
import type { Processor } from 'unified';
import type { Blocks } from './fast/parse-blocks.js';
import { walk } from './walk.js';

/** The text that remark is parsing at the moment. */
export interface Section {
  text: string;
}

/** A remark plugin. It must come after Talc's syntax, and before a site's plugins. */
export function parseInSections(this: Processor, section: Section, blocks: Blocks): void {
  const parse = this.parser;
  if (!parse || blocks.sections.length === 0) return;
  const extensions = (this.data().micromarkExtensions ??= []);
  const known = extensions.length;

  this.parser = (text, file) => {
    // The blocks of a plugin's own syntax may go on past the end of a section.
    if (extensions.length > known || text !== section.text) return parse(text, file);
    extensions.push({ document: { null: [declareDefinitions(blocks)] } });
    const starts = [{ offset: 0, line: 1 }, ...blocks.sections];
    const trees = starts.map(({ offset, line }, index) => {
      section.text = text.slice(offset, starts[index + 1]?.offset);
      return shift(parse(section.text, file) as Root, offset, line - 1);
    });
    const start = trees[0]?.position?.start;
    const end = trees.at(-1)?.position?.end;
    return {
      type: 'root',
      children: trees.flatMap(({ children }) => children),
      position: start && end && { start, end },
    };
  };
}

/** Matches nothing. It tells micromark of the definitions in the other sections. */
function declareDefinitions({ definitions, footnotes }: Blocks): Construct {
  const defined = [...definitions.keys()];
  const gfmFootnotes = [...footnotes];
  return {
    tokenize(_effects, _ok, nok) {
      Object.assign(this.parser, { defined, gfmFootnotes });
      return nok;
    },
  };
}

function shift(tree: Root, offset: number, lines: number): Root {
  function move({ position }: Pick<Root, 'position'>): void {
    for (const point of position ? [position.start, position.end] : []) {
      point.line += lines;
      point.offset = (point.offset ?? 0) + offset;
    }
  }
  move(tree);
  walk(tree, move);
  return tree;
}
