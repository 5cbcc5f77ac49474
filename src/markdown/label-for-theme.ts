/** What a keyboard or a screen reader needs, and remark does not write: a way to scroll, and names for boxes. */
export function labelForTheme(html: string): string {
  return html.replace(
    /<(table|pre)>|<input type="checkbox"( checked)? disabled>/g,
    (tag, scrolls?: string, checked?: string) =>
      `${tag.slice(0, -1)} ${scrolls ? 'tabindex="0"' : `aria-label="${checked ? '☑' : '☐'}"`}>`,
  );
}
