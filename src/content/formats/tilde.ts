import { markCodeLines } from '../code-lines.js';
import { asOneLine, type Field, type LineFormat } from './format.js';

const DECLARATION = /^~\s*(\w+)\s*:(.*)$/s;

/** Templar's `~ name: value` lines, which may stand anywhere outside code. */
export const tildeFormat: LineFormat = {
  name: 'tilde',
  read(text) {
    if (!/^~[^\S\n]*\w+[^\S\n]*:/m.test(text)) return undefined;
    const lines = text.split('\n');
    const isCode = markCodeLines(lines);
    const entries: Field[] = [];
    const prose = lines.filter((line, start) => {
      const [, key, value = ''] = (isCode[start] ? null : DECLARATION.exec(line)) ?? [];
      if (key !== undefined) entries.push({ key, value: value.trim(), start, end: start + 1 });
      return key === undefined;
    });
    const lastOfFirstRun = entries.find((entry, index) => entries[index + 1]?.start !== entry.end);
    return lastOfFirstRun && { entries, body: prose.join('\n'), insertAt: lastOfFirstRun.end };
  },

  write: (key, value) => [`~ ${key}: ${asOneLine(value)}`],
};
