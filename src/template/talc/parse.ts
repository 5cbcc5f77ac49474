import { replaceAssets } from '../../html/placeholders.js';
import { checkDateFormat } from '../../content/format-date.js';
import { LIMITS } from '../../diagnostics/limits.js';
import { TalcError } from '../../diagnostics/problem.js';
import type { ImportPartial } from '../expand-imports.js';
import type { Place, TemplateHost, TemplateSource } from '../template.js';
import { NAME, parseCondition, type Condition } from './condition.js';

export type Node =
  | string
  | { type: 'variable' | 'raw' | 'json'; name: string[] }
  | { type: 'date'; name: string[]; pattern: string }
  | { type: 'asset'; path: string; startsUrl: boolean }
  | { type: 'for'; name: string[]; body: Node[]; otherwise?: Node[] }
  | { type: 'if'; condition: Condition; body: Node[]; otherwise?: Node[] };

type Block = Extract<Node, { body: Node[] }>;

// A directive only looks like a comment: it works inside a tag, a script or a title too.
const DIRECTIVE = /<!--\s*talc(?:-(?=content\s*-->)|:)(.*?)(-->|$)/gs;
const CONDITION_REMEDY =
  "Write [name], or compare a name with a value as in [year >= 2020] or [type === 'note'].";
const NEVER: Condition = { name: [''], test: () => false };

/** Records each error in the host's diagnostics and goes on, so that an author hears of them all. */
export function parseTalc(
  host: TemplateHost,
  { file, text }: TemplateSource,
  importPartial: ImportPartial<Node>,
): Node[] {
  const top: Node[] = [];
  const open: { block: Block; place: Place }[] = [];
  const current = (): Node[] => open.at(-1)?.block.otherwise ?? open.at(-1)?.block.body ?? top;
  let position = 0;
  let line = 1;
  const report = (message: string, remedy: string): void =>
    host.diagnostics.error({ file, line, message, remedy });

  function addAsset(name: string, offset: number): void {
    // After a slash or a variable, the author has already said where the site's root is.
    const startsUrl = !/(\/|-->)$/.test(text.slice(Math.max(0, offset - 3), offset));
    current().push({ type: 'asset', path: host.useAsset(name, { file, line }), startsUrl });
  }

  function addText(end: number): void {
    const start = position;
    replaceAssets(text.slice(start, end), (name, offset, length) => {
      current().push(advance(start + offset));
      addAsset(name, position);
      advance(position + length);
      return '';
    });
    current().push(advance(end));
  }

  function advance(to: number): string {
    const passed = text.slice(position, to);
    line += passed.split('\n').length - 1;
    position = to;
    return passed;
  }

  function nameOf(written: string): string[] {
    if (!NAME.test(written))
      report(
        `"${written}" is not a variable's name`,
        'Use letters, digits, _ and -, with dots between parts.',
      );
    return written.split('.');
  }

  function openBlock(block: Block): void {
    current().push(block);
    if (open.push({ block, place: { file, line } }) <= LIMITS.nesting) return;
    throw new TalcError({
      file,
      line,
      message: `blocks are nested deeper than the limit of ${LIMITS.nesting}`,
      remedy: 'Flatten them.',
    });
  }

  function closeBlock(type: string): void {
    const depth = open.findLastIndex(({ block }) => block.type === type);
    if (depth === -1)
      return report(`talc:end${type} closes nothing`, `Remove it, or open a talc:${type} above.`);
    reportUnclosed(depth + 1);
    open.pop();
  }

  function reportUnclosed(from: number): void {
    for (const { block, place } of open.splice(from)) {
      host.diagnostics.error({
        ...place,
        message: `talc:${block.type} is never closed`,
        remedy: `Add <!-- talc:end${block.type} -->.`,
      });
    }
  }

  function addDirective(written: string): void {
    const [, word, argument = ''] = /^(\w+):\s*(.*)$/s.exec(written) ?? [];
    const block = open.at(-1)?.block;
    if (written === 'endfor' || written === 'endif') {
      closeBlock(written.slice(3));
    } else if (written === 'else') {
      if (block && !block.otherwise) block.otherwise = [];
      else report('talc:else has no talc:if of its own', 'Remove it, or open a talc:if above.');
    } else if (word === 'for') {
      openBlock({ type: 'for', name: nameOf(argument), body: [] });
    } else if (word === 'if') {
      const condition = parseCondition(/^\[(.*)\]$/s.exec(argument)?.[1]?.trim() ?? '', host.timeZone);
      if (!condition) report(`${argument} is not a valid condition`, CONDITION_REMEDY);
      openBlock({ type: 'if', condition: condition ?? NEVER, body: [] });
    } else if (word === 'import') {
      for (const node of importPartial(argument, { file, line })) current().push(node);
    } else if (word === 'asset') {
      addAsset(argument, position);
    } else if (word === 'raw' || word === 'json') {
      current().push({ type: word, name: nameOf(argument) });
    } else if (word === 'date') {
      const [, name = '', pattern] = /^([^:]*):\[(.+)\]$/s.exec(argument) ?? [];
      if (pattern === undefined)
        return report(
          'talc:date needs a name and a format',
          'Write it as talc:date:publish_date:[d MMMM yyyy].',
        );
      host.diagnostics.attempt(() => checkDateFormat(pattern, file, line));
      current().push({ type: 'date', name: nameOf(name), pattern });
    } else if (NAME.test(written)) {
      current().push({ type: 'variable', name: written.split('.') });
    } else {
      // The original left these in the page as comments, so a site may well have some.
      const remedy = 'The directives are for, if, else, import, asset, raw, json and date.';
      host.diagnostics.warn({
        file,
        line,
        message: `talc:${written} is not a directive, and stays a comment`,
        remedy,
      });
      current().push(`<!-- talc:${written} -->`);
    }
  }

  for (const { 0: whole, 1: written = '', 2: closer, index } of text.matchAll(DIRECTIVE)) {
    addText(index);
    if (closer && !written.includes('<!--')) addDirective(written.trim());
    else report('this directive is never closed', 'End it with -->.');
    advance(index + whole.length);
  }
  addText(text.length);
  reportUnclosed(0);
  return top;
}
