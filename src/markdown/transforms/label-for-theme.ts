import type { Html, List, Root } from 'mdast';
import { applyEdits, readHtml, type Edit } from '../../html/read-html.js';
import { addAttributes } from '../nodes.js';
import { walkBlocks } from '../walk.js';

/** What a keyboard or a screen reader needs: a way to scroll what is wide, and names for checkboxes. */
export function labelForTheme(tree: Root): void {
  walkBlocks(tree, (node) => {
    if (node.type === 'table') addAttributes(node, { tabIndex: 0 });
    else if (node.type === 'list') labelCheckboxes(node);
    else if (node.type === 'html' && node.text === undefined) makeScrollable(node);
  });
}

function makeScrollable(node: Html): void {
  if (!node.value.includes('<table>') && !node.value.includes('<pre>')) return;
  const edits: Edit[] = [];
  readHtml(node.value, {
    open({ name, attributes, attributesEnd }) {
      if ((name !== 'table' && name !== 'pre') || attributes.length > 0) return;
      edits.push({ start: attributesEnd, end: attributesEnd, text: ' tabindex="0"' });
    },
  });
  node.value = applyEdits(node.value, edits);
}

/** mdast has no node for a checkbox, so the item gets it as HTML, with the classes that `checked` would give. */
function labelCheckboxes(list: List): void {
  let hasTasks = false;
  for (const item of list.children) {
    const [first] = item.children;
    if (typeof item.checked !== 'boolean' || first?.type !== 'paragraph') continue;
    const attributes = item.checked ? 'checked disabled aria-label="☑"' : 'disabled aria-label="☐"';
    first.children.unshift({ type: 'html', value: `<input type="checkbox" ${attributes}> `, text: '' });
    item.checked = null;
    addAttributes(item, {}, ['task-list-item']);
    hasTasks = true;
  }
  if (hasTasks) addAttributes(list, {}, ['contains-task-list']);
}
