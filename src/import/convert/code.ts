import type { Element, ElementContent } from 'hast';
import { attribute, classesOf, element, find, findAll, plainText, text } from './tree.js';

const LANGUAGE_ATTRIBUTES = [
  'dataLanguage',
  'dataLang',
  'dataCodeBlockLang',
  'dataEnlighterLanguage',
  'lang',
];
const LANGUAGE_CLASS = /(?:^| )(?:language-|lang[-:]|brush: ?|highlight-source-|sourceCode )([\w#+.-]+)/;
const NO_LANGUAGE = /^(plain(text)?|text|none|generic|undefined|default)$/;

/** Leaves a `<pre>` with its text and language, and without a highlighter's markup. Links in it stay. */
export function cleanCode(pre: Element): ElementContent[] | undefined {
  const language = [pre, ...findAll(pre, ({ tagName }) => tagName === 'code' || tagName === 'pre')]
    .flatMap((node) => [
      ...LANGUAGE_ATTRIBUTES.map((name) => attribute(node, name)),
      LANGUAGE_CLASS.exec(classesOf(node).join(' '))?.[1] ?? '',
    ])
    .map((name) => name.toLowerCase())
    .find((name) => /^[\w#+.-]+$/.test(name) && !NO_LANGUAGE.test(name));
  pre.properties = { id: pre.properties.id, dataLanguage: language };
  if (find(pre, (node) => node.tagName === 'img' || /^[^#]/.test(attribute(node, 'href')))) return undefined;
  // Editors indent code with no-break spaces, which a compiler refuses.
  const code = plainText(element('span', pre.children))
    .replaceAll('\u00A0', ' ')
    .replace(/^\s*\n/, '')
    .trimEnd();
  pre.children = [text(code)];
  return code === '' ? [] : undefined;
}
