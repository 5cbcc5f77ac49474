import type { Element, ElementContent } from 'hast';
import type { BlockContent, Html, PhrasingContent, RootContent } from 'mdast';
import { writeShortcode } from '../../shortcodes/parse-shortcodes.js';
import type { Syntax } from './conversion.js';
import { recogniseEmbed } from './embeds.js';
import { link } from './parts.js';
import { attribute, element, find, isBlock, isElement, onlyChild, plainText, roleOf } from './tree.js';
import { writeHtml } from './write-html.js';

/** What a converter needs to convert the nodes inside its own. */
export interface Writer {
  syntax: Syntax;
  blocks(nodes: ElementContent[]): BlockContent[];
  inline(nodes: ElementContent[]): PhrasingContent[];
  /** As Markdown text. */
  write(nodes: ElementContent[]): string;
  /** The element's tags, with its content as Markdown between them. */
  aroundMarkdown(node: Element): RootContent[];
}

interface Picture {
  image: Element;
  href: string;
  caption?: Element;
}

const html = (value: string): Html => ({ type: 'html', value });

function shortcode(name: string, values: string[] | Record<string, string>): string {
  if (Array.isArray(values)) return `{{< ${name} ${values.join(' ')} >}}`;
  const given = Object.entries(values).map(
    ([key, value]) => [key, value.replace(/\s+/g, ' ') || undefined] as const,
  );
  return writeShortcode(name, Object.fromEntries(given));
}

function captionIn(node: Element): Element | undefined {
  return node.children.find((child) => isElement(child, 'figcaption'));
}

/** Whether a caption can be a shortcode's argument, which is one line with no footnote. */
function fitsArgument(caption: Element | undefined): boolean {
  return !find(caption, (node) => isBlock(node) || roleOf(node) !== undefined);
}

function captionArgument(caption: Element | undefined, writer: Writer): string {
  return writer.write(caption?.children ?? []).replaceAll('\\\n', '<br>');
}

/** Undefined unless the figure is one image, perhaps linked, and perhaps captioned. */
function asPicture(node: Element): Picture | undefined {
  const caption = captionIn(node);
  const [paragraph, other] = node.children.filter((child) => child !== caption);
  const content = !other && isElement(paragraph, 'p') ? onlyChild(paragraph) : undefined;
  const image = content?.tagName === 'a' ? onlyChild(content) : content;
  return image?.tagName === 'img' ? { image, href: attribute(content, 'href'), caption } : undefined;
}

/** `![alt](file "caption")` where that says it all, and else the shortcode. Undefined where the site has neither. */
function pictureToMarkdown({ image, href, caption }: Picture, writer: Writer): string | undefined {
  const { figures, shortcodes } = writer.syntax;
  const [src, alt] = [attribute(image, 'src'), attribute(image, 'alt')];
  if (figures && !find(caption, () => true)) {
    const titled = element('img', [], { src, alt, title: plainText(caption).trim() });
    return writer.write([href ? element('a', [titled], { href }) : titled]);
  }
  if (!shortcodes || !fitsArgument(caption)) return undefined;
  return shortcode('figure', { src, alt, link: href, caption: captionArgument(caption, writer) });
}

export function figureToMarkdown(node: Element, writer: Writer): RootContent[] {
  if (roleOf(node) === 'gallery') return galleryToMarkdown(node, writer);
  if (!captionIn(node)) return writer.blocks(node.children);
  const picture = asPicture(node);
  const written = picture && pictureToMarkdown(picture, writer);
  return written ? [html(written)] : writer.aroundMarkdown(element('figure', node.children));
}

function galleryToMarkdown(node: Element, writer: Writer): RootContent[] {
  const caption = captionIn(node);
  const figures = node.children.filter((child) => isElement(child, 'figure'));
  const pictures = figures.flatMap((each) => asPicture(each) ?? []);
  const fits =
    pictures.length === figures.length &&
    [caption, ...pictures.map((each) => each.caption)].every(fitsArgument);
  if (!writer.syntax.shortcodes || !fits || pictures.length < 2)
    return figureToMarkdown(element('figure', node.children), writer);
  // In a gallery an image is not alone in its paragraph, so only the shortcode gives it a caption.
  const inGallery = { ...writer, syntax: { ...writer.syntax, figures: false } };
  const lines = pictures.map((picture) =>
    picture.caption || picture.href ? pictureToMarkdown(picture, inGallery) : writer.write([picture.image]),
  );
  const start = shortcode('gallery', { caption: captionArgument(caption, writer) });
  return [html([start, ...lines, '{{< /gallery >}}'].join('\n'))];
}

export function embedToMarkdown(node: Element, writer: Writer): RootContent[] {
  const known = recogniseEmbed(attribute(node, 'cite'));
  const page = known?.page ?? attribute(node, 'cite');
  if (known && writer.syntax.shortcodes) {
    const start = shortcode(known.name, known.values);
    const quoted = writer.write(node.children);
    return [html(quoted ? `${start}\n${quoted}\n{{< /${known.name} >}}` : start)];
  }
  if (known?.frame)
    return frameToMarkdown(
      element('iframe', [], { src: known.frame, title: 'Video', width: 560, height: 315 }),
      writer,
    );
  const isLinked = find(node, (child) => attribute(child, 'href').startsWith(page));
  const content = [...node.children, ...(isLinked ? [] : [element('p', [link(page, '')])])];
  return writer.blocks(node.children.length > 0 ? [element('blockquote', content)] : content);
}

export function frameToMarkdown(node: Element, { syntax }: Writer): RootContent[] {
  const names = ['src', 'title', 'width', 'height'];
  const values = Object.fromEntries(names.map((name) => [name, attribute(node, name)]));
  for (const name of ['width', 'height']) if (!/^\d+$/.test(values[name] ?? '')) values[name] = '';
  if (syntax.shortcodes && /^https?:/.test(values.src ?? '')) return [html(shortcode('embed', values))];
  return [
    html(writeHtml(element('iframe', [], { ...node.properties, loading: 'lazy', allowFullScreen: true }))),
  ];
}
