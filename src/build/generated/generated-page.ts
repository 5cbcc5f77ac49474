import { escapeHtml } from '../../html/escape-html.js';
import { textOutput } from '../outputs.js';
import type { Output } from '../site.js';

export function generatedPage(path: string, render: () => string): Output {
  return textOutput({ path, kind: 'generated', source: 'Talc' }, render);
}

/** Also drops the characters that XML cannot hold even when escaped. */
export function escapeXml(text: string): string {
  return escapeHtml(text.replace(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, ''));
}
