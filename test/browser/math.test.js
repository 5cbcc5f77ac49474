import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from '../support/browser.js';
import { post } from '../support/project.js';
import { built, DATE, themed } from '../support/site.js';

const TEXT = String.raw`
$\overline{A}$ and $\left(\dfrac{a}{b}\right)$, see \eqref{second}.

\begin{align}
a &= 1 \\
bbbb &= 2 \label{second}
\end{align}

$$${'x + '.repeat(60)}y$$
`;

let browser, page, root;

const boxesOf = (selector, text) =>
  page
    .locator(selector, { hasText: text })
    .evaluateAll((elements) => elements.map((element) => element.getBoundingClientRect().toJSON()));

beforeAll(async () => {
  const files = {
    'published/math.md': post({ title: 'Math', publish_date: DATE }, TEXT),
    'published/plain.md': post({ title: 'Plain', publish_date: DATE }, 'It costs $5.'),
  };
  ({ root } = await built(themed(files, { markdown: { math: true } })));
  browser = await launchChromium();
  page = await browser.newPage({ viewport: { width: 390, height: 844 } });
  await page.goto(pathToFileURL(join(root, 'built/math.html')).href);
  await page.evaluate(() => document.fonts.ready);
});

afterAll(() => browser?.close());

test('an overline is drawn', async () => {
  const width = await page.locator('.tml-overline').evaluate((bar) => getComputedStyle(bar).borderTopWidth);
  expect(parseFloat(width)).toBeGreaterThan(0);
});

test('the shipped font loads, and a bracket grows with its fraction', async () => {
  const loaded = await page.evaluate(() =>
    [...document.fonts].filter(({ status }) => status === 'loaded').map(({ family }) => family),
  );
  const [bracket] = await boxesOf('mo', '(');
  const [fraction] = await boxesOf('mfrac');
  expect(loaded.join()).toContain('Talc Math');
  expect(bracket.height).toBeGreaterThan(0.8 * fraction.height);
});

test('aligned rows line up at their signs', async () => {
  const [first, second] = await boxesOf('mtd mo', '=');
  expect(second.left).toBeCloseTo(first.left, 0);
});

test('a number stands at the right edge, and its reference shows it', async () => {
  const [number] = await boxesOf('#second mtext', '(2)');
  const [formula] = await boxesOf('math[display=block]');
  expect(formula.right - number.right).toBeLessThan(5);
  expect(await page.locator('a[href="#second"]').innerText()).toBe('(2)');
});

test("a long formula does not widen a phone's page", async () => {
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
});

test('a page without a formula does not link the styles', () => {
  expect(readFileSync(join(root, 'built/plain.html'), 'utf8')).not.toContain('math.css');
});
