import { isUtf8 } from 'node:buffer';
import { TalcError } from '../diagnostics/problem.js';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** A file's text with its own line ends, and what it takes to write the same bytes again. */
export interface Decoded {
  text: string;
  encoding: Encoding;
  hasMark: boolean;
}

// Bytes 0x80 to 0x9F. Some Node 20 releases decode Windows-1252 as Latin-1, so TextDecoder will not do.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const SAVE_AS_UTF8 = 'Save the file as UTF-8.';

export function decode(bytes: Buffer, file: string): Decoded {
  const encoding = detectEncoding(bytes);
  const isWide = encoding === 'utf-16le' || encoding === 'utf-16be';
  if (isWide && bytes.length % 2 === 1) {
    throw new TalcError({ file, line: 1, message: 'is UTF-16 that is cut short', remedy: SAVE_AS_UTF8 });
  }
  const text = toText(bytes, encoding);
  if (text.slice(0, 4).includes('\0')) {
    throw new TalcError({ file, line: 1, message: 'is not text that Talc can read', remedy: SAVE_AS_UTF8 });
  }
  const mark = encoding === 'windows-1252' ? 'ï»¿' : '\uFEFF';
  const hasMark = text.startsWith(mark);
  return { text: hasMark ? text.slice(mark.length) : text, encoding, hasMark };
}

export function encode({ text, encoding, hasMark }: Decoded, file: string): Buffer {
  if (encoding === 'windows-1252') return toWindows1252(hasMark ? `ï»¿${text}` : text, file);
  const bytes = Buffer.from(hasMark ? `\uFEFF${text}` : text, encoding === 'utf-8' ? 'utf8' : 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}

function detectEncoding(bytes: Buffer): Encoding {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

function toText(bytes: Buffer, encoding: Encoding): string {
  switch (encoding) {
    case 'utf-8':
      return bytes.toString('utf8');
    case 'utf-16le':
      return bytes.toString('utf16le');
    case 'utf-16be':
      return Buffer.from(bytes).swap16().toString('utf16le');
    case 'windows-1252':
      return bytes
        .toString('latin1')
        .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  }
}

function toWindows1252(text: string, file: string): Buffer {
  const narrow = text.replace(/[\u0100-\uffff]/g, (character) => {
    const index = WINDOWS_1252.indexOf(character);
    if (index !== -1) return String.fromCharCode(0x80 + index);
    throw new TalcError({
      file,
      message: `is Windows-1252, which cannot hold "${character}"`,
      remedy: SAVE_AS_UTF8,
    });
  });
  return Buffer.from(narrow, 'latin1');
}

const UTF8_OR_STRAY =
  /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;

/** The text of a file that is UTF-8 but for a few bytes pasted in from Windows-1252; undefined for any other. */
export function withStrayBytes(bytes: Buffer): string | undefined {
  let balance = 0;
  const text = bytes.toString('latin1').replace(UTF8_OR_STRAY, (found, sequence?: string) => {
    balance += sequence ? 1 : -1;
    return toText(Buffer.from(found, 'latin1'), sequence ? 'utf-8' : 'windows-1252');
  });
  return balance >= 0 ? text.replace(/^\uFEFF/, '') : undefined;
}
