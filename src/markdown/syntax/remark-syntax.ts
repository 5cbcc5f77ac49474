// Gives remark the syntax of this folder. micromark reads one character at a time, so each construct asks the
// shared function where it ends in the whole text, and then takes the characters up to there.
import type { Root } from 'mdast';
import type { Extension as TreeExtension, Token } from 'mdast-util-from-markdown';
import type { Code, Construct, Effects, Extension, State, TokenizeContext } from 'micromark-util-types';
import type { Processor } from 'unified';
import type { Section } from '../parse-in-sections.js';
import type { MarkdownSettings } from '../settings.js';
import { walk } from '../walk.js';
import { findUrlEnd, linkTo } from './bare-links.js';
import { findMathBlockEnd, texOfBlock } from './math.js';
import type { SpanSyntax } from './span.js';
import { spansFor } from './spans-for.js';

declare module 'micromark-util-types' {
  interface TokenTypeMap {
    talcSpan: 'talcSpan';
    talcMath: 'talcMath';
    talcLine: 'talcLine';
  }
  interface Token {
    syntax?: SpanSyntax;
  }
}

// micromark gives line ends these codes.
const isLineEnd = (code: Code): boolean => code !== null && code < -2;

/** A bare URL that text in Chinese, Japanese or Korean follows. GFM reads every other. */
const urlBeforeCjk: SpanSyntax = {
  starts: 'hHwW',
  findEnd(text, at) {
    const end = findUrlEnd(text, at, true);
    return end === findUrlEnd(text, at) ? undefined : end;
  },
  toNode: (source) => linkTo(source),
};

/** A remark plugin. */
export function remarkSyntax(this: Processor, section: Section, settings: MarkdownSettings): void {
  const inline: Record<number, Construct[]> = {};
  for (const syntax of [...spansFor(settings), ...(settings.cjk ? [urlBeforeCjk] : [])]) {
    for (const start of syntax.starts)
      (inline[start.charCodeAt(0)] ??= []).push(spanConstruct(syntax, section));
  }
  const extension: Extension = { text: inline };
  if (settings.math) extension.flow = { 36: mathBlockConstruct(section), 92: mathBlockConstruct(section) };
  const data = this.data();
  (data.micromarkExtensions ??= []).push(extension);
  (data.fromMarkdownExtensions ??= []).push(toTree);
}

/** Takes characters and line ends up to an offset. `mayGoOn` is tried before each line end. */
function takeUpTo(
  context: TokenizeContext,
  effects: Effects,
  end: number,
  done: State,
  cutShort: State,
  mayGoOn?: Construct,
): State {
  const lineStart: State = (code) => {
    if (context.now().offset >= end) return done(code);
    if (code === null) return cutShort(code);
    if (isLineEnd(code)) return mayGoOn ? effects.check(mayGoOn, lineEnd, cutShort)(code) : lineEnd(code);
    effects.enter('talcLine');
    return inLine(code);
  };
  const inLine: State = (code) => {
    if (code === null || isLineEnd(code) || context.now().offset >= end) {
      effects.exit('talcLine');
      return lineStart(code);
    }
    effects.consume(code);
    return inLine;
  };
  const lineEnd: State = (code) => {
    effects.enter('lineEnding');
    effects.consume(code);
    effects.exit('lineEnding');
    return lineStart;
  };
  return lineStart;
}

function spanConstruct(syntax: SpanSyntax, section: Section): Construct {
  return {
    tokenize(effects, ok, nok) {
      const end = syntax.findEnd(section.text, this.now().offset);
      if (end === undefined || (syntax === urlBeforeCjk && isInBrackets(this))) return nok;
      const done: State = (code) => {
        effects.exit('talcSpan');
        return ok(code);
      };
      return (code) => {
        effects.enter('talcSpan', { syntax });
        return takeUpTo(this, effects, end, done, nok)(code);
      };
    },
  };
}

function isInBrackets({ events }: TokenizeContext): boolean {
  return events.some(
    ([, { type, _balanced }]) => (type === 'labelLink' || type === 'labelImage') && !_balanced,
  );
}

/** Whether the next line is still in the same quotes and list items. */
const staysInContainer: Construct = {
  partial: true,
  tokenize(effects, ok, nok) {
    return (lineEnd) => {
      effects.enter('lineEnding');
      effects.consume(lineEnd);
      effects.exit('lineEnding');
      return (code) => (this.parser.lazy[this.now().line] ? nok(code) : ok(code));
    };
  },
};

function mathBlockConstruct(section: Section): Construct {
  return {
    concrete: true,
    tokenize(effects, ok, nok) {
      const { text } = section;
      const end = findMathBlockEnd(text, this.now().offset);
      if (end === undefined) return nok;
      if (this.interrupt) return ok;
      const done: State = (code) => {
        effects.exit('talcMath');
        return ok(code);
      };
      const lineEnd = text.includes('\n', end) ? text.indexOf('\n', end) : text.length;
      return (code) => {
        effects.enter('talcMath');
        return takeUpTo(this, effects, lineEnd, done, done, staysInContainer)(code);
      };
    },
  };
}

const toTree: TreeExtension = {
  enter: {
    talcSpan(token: Token) {
      const source = this.sliceSerialize(token).replace(/\n[ \t]+/g, '\n');
      const node = (token.syntax as SpanSyntax).toNode(source);
      // Plain text joins the text before it.
      if (node.type === 'text') this.config.enter.data?.call(this, token);
      else this.enter(node, token);
    },
    talcMath(token) {
      this.enter({ type: 'math', value: texOfBlock(this.sliceSerialize(token)) }, token);
    },
  },
  exit: {
    talcSpan(token) {
      if (this.stack.at(-1)?.type === 'text') this.config.exit.data?.call(this, token);
      else this.exit(token);
    },
    talcMath(token) {
      this.exit(token);
    },
  },
  transforms: [escapesToText],
};

function escapesToText(tree: Root): void {
  walk(tree, (node) => {
    if (node.type === 'escape') Object.assign(node, { type: 'text', isEscaped: true });
  });
}
