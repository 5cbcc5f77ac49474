const FENCE = /^(?:[\s>]|[-+*] |\d{1,9}[.)] )*(`{3,}(?=[^`]*$)|~{3,})(.*)$/s;
const LIST_ITEM = /^\s*(?:[-+*]|\d{1,9}[.)])\s+/;

/** For each line of Markdown, whether it belongs to fenced, indented or `<pre>` code. */
export function markCodeLines(lines: string[]): boolean[] {
  let closes: ((line: string) => boolean) | undefined;
  let listIndent = 0;
  let mayStartIndented = true;

  return lines.map((line) => {
    if (closes) {
      if (closes(line)) closes = undefined;
      return true;
    }
    if (line.trim() === '') {
      mayStartIndented = true;
      return false;
    }
    const indent = line.replaceAll('\t', '    ').search(/\S/);
    if (mayStartIndented && indent >= listIndent + 4) return true;
    listIndent =
      LIST_ITEM.exec(line)?.[0].length ?? (mayStartIndented ? Math.min(listIndent, indent) : listIndent);
    mayStartIndented = /^#{1,6}\s/.test(line);

    const fence = FENCE.exec(line)?.[1];
    if (fence)
      closes = (next) =>
        next
          .replace(/^[\s>]*/, '')
          .trimEnd()
          .replaceAll(fence.charAt(0), '') === '' && next.includes(fence);
    else if (/^\s*<pre[\s>]/i.test(line) && !/<\/pre>/i.test(line)) closes = (next) => /<\/pre>/i.test(next);
    return closes !== undefined;
  });
}
