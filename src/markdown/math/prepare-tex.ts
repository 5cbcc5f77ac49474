// Posts are written for MathJax or KaTeX. These are the places where Temml wants another spelling.

const NAME = '\\\\(?:[a-zA-Z]+|.)';
const NEW_COMMAND = new RegExp(
  `\\\\(?:re)?newcommand\\*?\\s*(?:\\{\\s*(${NAME})\\s*\\}|(${NAME}))\\s*(?:\\[(\\d)\\]\\s*(?:\\[([^\\]]*)\\])?)?\\s*`,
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
    .replace(NEW_COMMAND, (_, braced?: string, bare?: string, count = '0', fallback?: string) => {
      const name = braced ?? bare;
      const parameters = Array.from({ length: Number(count) }, (_, index) => `#${index + 1}`).join('');
      if (fallback === undefined) return `\\gdef${name}${parameters}`;
      const inner = `${name}@optional`;
      return `\\gdef${name}{\\@ifnextchar[{${inner}}{${inner}[${fallback}]}}\\gdef${inner}[#1]${parameters.slice(2)}`;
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

/** The colours that a formula defines. Temml has no global form of this command, so later formulas repeat it. */
export function colourDefinitionsIn(tex: string): string {
  return (tex.match(/\\definecolor(?:\{[^{}]*\}){3}/g) ?? []).join('');
}

const TEXT = /(\\(?:text(?:rm|tt|bf|it|sf|normal)?|[mh]box)\s*\{)((?:[^{}]|\{[^{}]*\})*)\}/g;
const BARE_SCRIPT =
  /([_^])\s*(\\(?:max|min|sup|inf|lim|log|exp|det|sin|cos|tan|arg)(?![a-zA-Z])|\\(?:vec|(?:wide)?(?:hat|tilde)|bar|d?dot|overline|sqrt|operatorname)\s*\{[^{}]*\})/g;
const ENTITIES: Record<string, string> = { '&lt;': '<', '&gt;': '>', '&amp;': '&' };

/** Corrects what is no valid TeX, but what MathJax shows all the same. For a formula that has failed. */
export function repairTex(tex: string): string {
  return (
    tex
      // Written for a Markdown that reads escapes and entities in formulas too.
      .replace(/\\\\|\\\*|&(?:lt|gt|amp);/g, (found) => (found === '\\*' ? '*' : (ENTITIES[found] ?? found)))
      .replace(TEXT, (_, command: string, text: string) => `${command}${escapeInText(text)}}`)
      .replace(BARE_SCRIPT, '$1{$2}')
      .replace(/(\\[bB]igg?[lr]?)\s*([()[\]]|\\[{}])/g, '$1{$2}')
      .replace(/(?<=\\begin\{array\}\{[^\n]{0,40})@\{\}/g, '')
      .replace(/\\mathbbm\b/g, '\\mathbb')
  );
}

function escapeInText(text: string): string {
  return text.replace(/\$[^$]*\$|\\(?:eq)?ref\{[^{}]*\}|\\dots\b|\\.|[_&#%^]/g, (found) => {
    if (found === '\\dots') return '…';
    if (found.endsWith('}') && found.length > 2) return `$${found}$`;
    return found === '^' ? '\\textasciicircum ' : found.length === 1 ? `\\${found}` : found;
  });
}
