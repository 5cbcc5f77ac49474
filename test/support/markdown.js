import { renderAndScan } from '../../src/markdown/render-markdown.js';
import { PLAIN_SETTINGS } from '../../src/markdown/settings.js';

const doNothing = () => () => {};

/** For `describe.each`: a function that renders by the fast path, and one that renders by remark. */
export const PATHS = [
  ['the fast path', []],
  ['remark', [doNothing]],
].map(([name, plugins]) => [
  name,
  async (text, settings) => {
    const job = { text, settings: { ...PLAIN_SETTINGS, ...settings }, file: 'a.md' };
    const rendered = await renderAndScan(job, plugins);
    if (rendered.fellBack !== plugins.length > 0) throw new Error(`This did not take ${name}: ${text}`);
    return { ...rendered, html: rendered.html.trimEnd() };
  },
]);
