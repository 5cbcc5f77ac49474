// Posts are written for MathJax or KaTeX. These are the places where Temml wants another spelling.

const NAME = '\\\\(?:[a-zA-Z]+|.)';
const NEW_COMMAND = new RegExp(
  `\\\\(?:re)?newcommand\\*?\\s*(?:\\{\\s*(${NAME})\\s*\\}|(${NAME}))\\s*(?:\\[(\\d)\\])?\\s*`,
  'g',
);
const OPERATOR = new RegExp(
  `\\\\DeclareMathOperator(\\*?)\\s*\\{?(${NAME})\\}?\\s*(\\{(?:[^{}]|\\{[^{}]*\\})*\\})`,
  'g',
);
const NUMBERED = /\\tag\b|\\begin\{(?:equation|align|alignat|gather|multline)\*?\}/;

export function prepareTex(written: string, isDisplay: boolean): string {
  const tex = withLastingMacros(written)
    .replace(
      /\\(label|ref|eqref)\s*\{([^{}]*)\}/g,
      (_, name: string, label: string) => `\\${name}{${idOf(label)}}`,
    )
    .replace(/\\(begin|end)\{(?:eqnarray|flalign)(\*?)\}/g, '\\$1{align$2}')
    .replace(/\\require\s*\{[^{}]*\}/g, '');
  // A label is of no use without a number to show for it.
  return isDisplay && tex.includes('\\label') && !NUMBERED.test(tex)
    ? `\\begin{equation}${tex}\n\\end{equation}`
    : tex;
}

/** Temml forgets a macro at the end of its formula, unless it is global. A global one may also replace another. */
function withLastingMacros(tex: string): string {
  return tex
    .replace(NEW_COMMAND, (_, braced?: string, bare?: string, count = '0') => {
      const parameters = Array.from({ length: Number(count) }, (_, index) => `#${index + 1}`);
      return `\\gdef${braced ?? bare}${parameters.join('')}`;
    })
    .replace(OPERATOR, '\\gdef$2{\\operatorname$1$3}')
    .replace(/(?<!\\global)\\(def|let)(?![a-zA-Z])/g, '\\global\\$1');
}

/** Temml drops all but a few characters of a label, which would make `eq:1.1` and `eq:11` the same. */
function idOf(label: string): string {
  return label
    .trim()
    .replace(/[^\w-]/gu, (character) => (character < '\x80' ? '-' : `u${character.codePointAt(0)}`));
}
