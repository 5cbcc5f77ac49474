import { compareText } from '../fs/paths.js';
import { compileBraces } from './braces.js';
import type { Template, TemplateHost, TemplateSource } from './template.js';
import { asText, Html, lookUp, member, type PageContext } from './values.js';

const DEFAULT_CATEGORY = 'Other';

/**
 * Article Compiler's index. `{article_categories}` is the category template, filled once for each category, and
 * its `{category_articles}` is the element template, filled once for each post.
 */
export function withCategories(
  host: TemplateHost,
  index: Template,
  category: TemplateSource,
  element: TemplateSource,
): Template {
  const pictures = host.useFilesNamedBy?.('category_pic');
  const forPost = compileBraces(host, element);
  const withPicture = compileBraces(host, category);
  // The tool drops the whole line of a picture that is not there.
  const lines = category.text.split('\n').filter((line) => !line.includes('{category_pic}'));
  const withoutPicture =
    lines.length > 1 ? compileBraces(host, { ...category, text: lines.join('\n') }) : withPicture;

  function pictureOf(post: unknown, page: PageContext): string {
    const path = pictures?.get(asText(member(post, 'filename', page), page));
    return path ? page.linkTo(path) : asText(member(post, 'category_pic', page), page);
  }

  function renderCategory(name: string, posts: unknown[], scopes: unknown[], page: PageContext): string {
    const items = posts.map((post) => {
      const variables = {
        article_url: member(post, 'href', page),
        article_title: member(post, 'title', page),
      };
      return forPost.render([...scopes, post, variables], page);
    });
    const picture = posts.map((post) => pictureOf(post, page)).find(Boolean);
    const variables = {
      category_name: name,
      category_pic: picture ?? '',
      category_articles: new Html(items.join('\n')),
    };
    return (picture ? withPicture : withoutPicture).render([...scopes, variables], page);
  }

  return {
    render(scopes, page) {
      const categories = groupByCategory([lookUp(scopes, 'files', page) ?? []].flat(), page);
      const html = categories.map(([name, posts]) => renderCategory(name, posts, scopes, page)).join('\n');
      return index.render([...scopes, { article_categories: new Html(html) }], page);
    },
  };
}

/** By name, with the default category last. Posts keep the listing's order. */
function groupByCategory(posts: unknown[], page: PageContext): [name: string, posts: unknown[]][] {
  const groups = new Map<string, unknown[]>();
  for (const post of posts) {
    const name = asText(member(post, 'category', page), page) || DEFAULT_CATEGORY;
    const group = groups.get(name) ?? [];
    group.push(post);
    groups.set(name, group);
  }
  const isDefault = (name: string): number => Number(name === DEFAULT_CATEGORY);
  return [...groups].sort(([a], [b]) => isDefault(a) - isDefault(b) || compareText(a, b));
}
