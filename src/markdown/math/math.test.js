import { PATHS } from '../../../test/support/markdown.js';
import { attributeOf, readHtml } from '../../html/read-html.js';
import { plainText } from '../../html/scan-html.js';
import { mathFiles } from './shipped-files.js';

/** Each formula as text, in brackets if it is displayed. */
function formulasIn(html) {
  const formulas = [];
  readHtml(html, {
    open(tag) {
      const text = attributeOf(tag, 'alttext');
      if (tag.name === 'math') formulas.push(attributeOf(tag, 'display') === 'block' ? `[${text}]` : text);
    },
  });
  return formulas;
}

describe.each(PATHS)('by %s', (_, renderWith) => {
  const render = (text, settings) => renderWith(text, { math: true, ...settings });
  const formulas = async (text, settings) => formulasIn((await render(text, settings)).html);

  test.each([
    ['From $5-$10, with $x^2$ inside', ['x^2']],
    ['$a *b* c$ and $d +\ne$', ['a∗b∗c', 'd+e']],
    ['$\\text{if $x$}$', ['if x']],
    ['\\(a_1\\), \\[x^2\\], $`a_b`$ and \\\\(c\\_1\\\\)', ['a_1', '[x^2]', 'a_b', 'c_1']],
    ['$$\na_1\n\n- b\n$$\n\n$$b$$\n\n```math\nc\n```', ['[a_1−b]', '[b]', '[c]']],
    ['$$ a + b\n= c\n$$', ['[a+b=c]']],
    ['Text\n$$\\begin{aligned}\na &= 1\n\\end{aligned}$$\nmore $x$', ['[a =1]', 'x']],
    ['\\[\na\n=\nb\n\\]', ['[a=b]']],
    ['\\begin{align*}\na &= 1 \\\\[2pt]\n+ b &= 2\n\\end{align*}', ['[a =1; +b =2]']],
    ['> 1. $$\n>    a\n>    $$', ['[a]']],
    ['| a |\n|-|\n| $\\|x\\|$ |', ['‖x‖']],
    ['<figure><figcaption>$a &lt; b$ <code>$c$</code></figcaption></figure>', ['a<b']],
  ])('%j has its formulas typeset', async (text, expected) => {
    expect(await formulas(text)).toEqual(expected);
  });

  test.each([
    'It costs $5, or **$6** and $7.',
    '`$x$`, <code>$y$</code> and \\$z\\$',
    'Pay $5 and run `a$b`',
    'See \\[1\\], \\[sic\\] and \\(see above\\)',
    '\\[[`a_b`](https://example.org/a_b)\\]',
    '$$ is a lot.\n\nSo is $$',
    '<p>$\\nonesuch$</p>',
  ])('%j has no formula', async (text) => {
    const { html, hasMath } = await render(text);
    expect(formulasIn(html)).toEqual([]);
    expect(hasMath).toBe(false);
  });

  test('with kramdown, double dollars are displayed only on a line of their own', async () => {
    expect(await formulas('Let $$a$$ be\n$$b$$', { kramdownMath: true })).toEqual(['a', '[b]']);
  });

  test.each([
    ['$\\newcommand{\\R}{y}$ $\\R$', 'y'],
    ['$\\newcommand\\f[2][a]{#1+#2}$ $\\f{b}-\\f[c]{d}$', 'a+b−c+d'],
    ['$\\def\\f#1{#1!}$ $\\f a$', 'a!'],
    ['$\\DeclareMathOperator{\\tr}{trace}$ $\\tr$', 'trace'],
    ['$\\definecolor{tea}{rgb}{0,0.5,0}$ $\\color{tea}a$', 'a'],
    ['<div hidden>$$\\newcommand{\\f}{y}$$</div>\n\n$\\f$', 'y'],
  ])('a definition holds in later formulas: %j', async (text, formula) => {
    expect(await formulas(text)).toEqual([formula]);
  });

  test("a site's macros hold in each text, and a text's own in no other", async () => {
    const settings = { macros: { '\\f': 'a', g: '#1!' } };
    await render('$\\renewcommand{\\f}{b}$', settings);
    expect(await formulas('$\\f\\g c$', settings)).toEqual(['ac!']);
  });

  test('equations are numbered, and references show the numbers wherever they stand', async () => {
    const text = [
      'See \\eqref{eq:1.1}, $\\ref{eq:11}$, \\eqref{式} and \\eqref{none}.',
      '\\begin{equation}a\\label{eq:11}\\end{equation}',
      '$$\\begin{align}b\\nonumber\\\\c\\label{eq:1.1}\\end{align}$$',
      '$$d\\tag{A}\\label{式}$$',
      '$$e\\label{e}=\\eqref{e}$$',
    ].join('\n\n');
    const { scan } = await render(text);
    expect(plainText(scan)).toBe('See (2), 1, (A) and (??). a (1) b; c (2) d (A) e=(3) (3)');
    expect(scan.links.map(({ url }) => url.slice(1)).filter((id) => !scan.ids.includes(id))).toEqual([
      'none',
    ]);
  });

  test.each([
    ['\\text{a_b & c}', 'a_b & c'],
    ['t_\\max', 't_max'],
    ['a^\\*', 'a^∗'],
    ['f(g\\big(x)\\big)', 'f(g(x))'],
  ])('%s is read as MathJax reads it', async (tex, formula) => {
    expect(await formulas(`$${tex}$`)).toEqual([formula]);
  });

  test.each([
    ['\\frac{1}{2}', '1/2'],
    ['1\\frac12', '1 1/2'],
    ['\\frac{a+b}{\\sqrt{2x}}', '(a+b)/(√(2x))'],
    ['\\hat{\\mathbf{x}}^{n+1}', 'x^(n+1)'],
  ])('%s reads as text in the excerpt and the headings', async (tex, text) => {
    const { scan } = await render(`# $${tex}$ cup\n\n$${tex}$ cup`, { headingIds: 'github' });
    expect(scan.excerpt).toBe(`${text} cup`);
    expect(scan.headings[0].text).toBe(`${text} cup`);
  });

  test('each bad formula is an error that names its line', async () => {
    const { problems } = await render('a\nb $\\nonesuch$ $x$\n\n$$\n\\frac{\n$$').catch((error) => error);
    expect(problems).toMatchObject([
      { line: 2, message: expect.stringMatching(/not valid TeX: .*\\nonesuch/) },
      { line: 4, message: expect.stringContaining('in "\\frac{"') },
    ]);
  });
});

test('the stylesheet names only fonts that ship beside it', () => {
  const [stylesheet, ...fonts] = mathFiles();
  const named = [...String(stylesheet.read()).matchAll(/url\('(.+?)'\)/g)].map(([, name]) => `math/${name}`);
  expect(named).toEqual(fonts.map(({ path }) => path));
  expect(fonts.map(({ read }) => read().toString('latin1', 0, 4))).toEqual(['wOF2', 'wOF2']);
});
