import { escapeHtml } from '../../html/escape-html.js';
import type { Page } from '../site.js';

export function generatedPage(path: string, render: Page['render']): Page {
  return { wanted: path, path, kind: 'generated', source: 'Talc', render };
}

/** Also drops the characters that XML cannot hold even when escaped. */
export function escapeXml(text: string): string {
  return escapeHtml(text.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, ''));
}
