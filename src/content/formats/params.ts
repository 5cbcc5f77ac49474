import { asOneLine, notAField, readFenced, type Field, type LineFormat } from './format.js';

/** Article Compiler's block, which counts only from the first line. */
export const paramsFormat: LineFormat = {
  name: 'params',
  read(text, file) {
    const fenced = readFenced(text, file, /^params[^\S\n]*\n/, /^[^\S\n]*endparams[^\S\n]*$/m, 'endparams');
    if (!fenced) return undefined;
    const { lines, first, body } = fenced;
    const entries = lines.flatMap((line, index): Field[] => {
      if (line.trim() === '') return [];
      const colon = line.indexOf(':');
      if (colon < 1) throw notAField(file, first + index, 'endparams');
      const start = first + index;
      return [
        { key: line.slice(0, colon).trim(), value: line.slice(colon + 1).trim(), start, end: start + 1 },
      ];
    });
    return { entries, body, insertAt: first + lines.length };
  },

  write: (key, value) => [`${key}: ${asOneLine(value)}`],
};
