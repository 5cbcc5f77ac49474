import { readFileSync } from 'node:fs';
import { shippedPath } from '../../fs/shipped.js';
import { thirdPartyPath } from '../../images/third-party.js';

/** What a page with a formula links to. Paths count from the site's root. */
export const MATH_STYLESHEET = 'math/math.css';

/** The stylesheet and its fonts, which a site needs if one of its pages has a formula. */
export function mathFiles(): { path: string; read: () => Buffer }[] {
  const ofPackage = (name: string): Buffer => readFileSync(thirdPartyPath(name));
  return [
    {
      path: MATH_STYLESHEET,
      read: () =>
        Buffer.concat([
          ofPackage('temml/dist/Temml-Local.css'),
          readFileSync(shippedPath('markdown/math/files/math.css')),
        ]),
    },
    { path: 'math/Temml.woff2', read: () => ofPackage('temml/dist/Temml.woff2') },
    {
      path: 'math/stix-two-math.woff2',
      read: () => ofPackage('@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2'),
    },
  ];
}
