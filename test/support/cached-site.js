import { post } from './project.js';
import { DATE, ownTemplates, png } from './site.js';

export const postWith = (name, body, more) => post({ title: name, publish_date: DATE, ...more }, body);

/** A site with something of each kind that a cache key has to cover. */
export const START = {
  ...ownTemplates({ 'list.html': '<!-- talc:for:files --><!-- talc:title --><!-- talc:endfor -->' }),
  'published/a.md': postWith('a', '# One, two\n\n<include ../part.md>\n\n[b](b.md) ![p](p.png)'),
  'published/b.md': postWith('b', '```js\nlet b\n```'),
  'published/p.png': png(1, 1),
  'part.md': 'Part',
};
