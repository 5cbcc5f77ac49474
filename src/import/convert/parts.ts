import type { Element, ElementContent } from 'hast';
import { element, find, findAll, isElement, plainText, walk, withRole } from './tree.js';

/** The ordinary HTML that the platforms' rules write. */

export const remove = (): ElementContent[] => [];

export function link(href: string, label: string): Element {
  return element('a', [label.trim() || href], { href });
}

export function figure(content: Element | undefined, caption?: ElementContent[]): Element {
  return element('figure', [content, caption && element('figcaption', caption)]);
}

export function captionOf(node: Element): ElementContent[] | undefined {
  return find(node, 'figcaption')?.children;
}

/** A link to another page, with the title and summary that the platform showed for it. */
export function linkCard(href: string, title: string, summary: string): Element {
  const heading = element('p', [link(href, title)]);
  return summary.trim() ? element('blockquote', [heading, element('p', [summary])]) : heading;
}

/** Something that another site shows. `quoted` is its text, where the export has that. */
export function embed(url: string, quoted: ElementContent[] = []): Element {
  return withRole('embed', element('blockquote', quoted, { cite: url }));
}

export function formula(tex: string, isDisplayed: boolean): Element {
  return withRole('math', element(isDisplayed ? 'pre' : 'code', [tex]));
}

function isCaption(node: Element): boolean {
  return (
    node.tagName === 'figcaption' ||
    isElement(node, '.wp-caption-text') ||
    isElement(node, '.gallery-caption')
  );
}

/** Gathers the images below a node. A caption belongs to the one image beside it, or else to the whole gallery. */
export function gallery(node: Element): ElementContent[] {
  const captions = new Map<Element | undefined, ElementContent[]>();
  const links = new Map<Element, Element | undefined>();
  walk(node, (child, ancestors) => {
    if (
      child.tagName === 'img' &&
      !ancestors.some((above) => isCaption(above) || above.tagName === 'noscript')
    )
      links.set(
        child,
        ancestors.find(({ tagName }) => tagName === 'a'),
      );
    if (!isCaption(child) || plainText(child).trim() === '') return;
    const [image, other] = findAll(ancestors[0], 'img');
    const owner = other ? undefined : image;
    captions.set(owner, [...(captions.get(owner) ?? []), ...child.children]);
  });
  const figures = [...links].map(([image, around]) =>
    figure(around ? element('a', [image], { ...around.properties }) : image, captions.get(image)),
  );
  const caption = captions.get(undefined);
  return [withRole('gallery', element('figure', [...figures, caption && element('figcaption', caption)]))];
}
