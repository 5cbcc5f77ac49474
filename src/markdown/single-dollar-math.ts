import type { Extension as TreeExtension } from 'mdast-util-from-markdown';
import type { Code, Effects, State } from 'micromark-util-types';
import type { Processor } from 'unified';

declare module 'micromark-util-types' {
  interface TokenTypeMap {
    dollarMath: 'dollarMath';
  }
}

const DOLLAR = 36;
const BACKSLASH = 92;

// micromark gives tabs and line ends negative codes.
const isSpace = (code: Code): boolean => code === null || code <= 32;

/** Pandoc's rule, which keeps prices out: no space just inside either dollar, and no digit after the last. */
function tokenize(effects: Effects, ok: State, nok: State): State {
  let previous: Code = DOLLAR;
  const afterClose: State = (code) => (code !== null && code >= 48 && code <= 57 ? nok(code) : ok(code));
  const inside: State = (code) => {
    const closes = code === DOLLAR && previous !== BACKSLASH;
    if (code === null || code < -2 || (closes && isSpace(previous))) return nok(code);
    effects.consume(code);
    previous = previous === BACKSLASH && code === BACKSLASH ? DOLLAR : code;
    if (!closes) return inside;
    effects.exit('dollarMath');
    return afterClose;
  };
  return (opening) => {
    effects.enter('dollarMath');
    effects.consume(opening);
    return (code) => (isSpace(code) || code === DOLLAR ? nok(code) : inside(code));
  };
}

const toTree: TreeExtension = {
  enter: {
    dollarMath(token) {
      this.enter({ type: 'inlineMath', value: this.sliceSerialize(token).slice(1, -1) }, token);
    },
  },
  exit: {
    dollarMath(token) {
      this.exit(token);
    },
  },
};

/** A remark plugin for `$x$`. remark-math's own would read "$5, or $6" as mathematics. */
export function singleDollarMath(this: Processor): void {
  const data = this.data();
  (data.micromarkExtensions ??= []).push({ text: { [DOLLAR]: { tokenize } } });
  (data.fromMarkdownExtensions ??= []).push(toTree);
}
