import { isUtf8 } from 'node:buffer';
import { TalcError } from '../diagnostics/problem.js';
import { bytesByCharacter, decodeCodePage, detectCodePage, WESTERN } from './code-pages.js';

/** A file's text with its own line ends, and what it takes to write the same bytes again. */
export interface Decoded {
  text: string;
  /** As `TextDecoder` names it. */
  encoding: string;
  hasMark: boolean;
}

const SAVE_AS_UTF8 = 'Save the file as UTF-8.';

/** `codePage` is the encoding of a file that is not Unicode. Without it, that is detected. */
export function decode(bytes: Buffer, file: string, codePage?: string): Decoded {
  const encoding = detectEncoding(bytes, codePage);
  const isWide = encoding === 'utf-16le' || encoding === 'utf-16be';
  if (isWide && bytes.length % 2 === 1) {
    throw new TalcError({ file, line: 1, message: 'is UTF-16 that is cut short', remedy: SAVE_AS_UTF8 });
  }
  const text = toText(bytes, encoding);
  if (text.slice(0, 4).includes('\0')) {
    throw new TalcError({ file, line: 1, message: 'is not text that Talc can read', remedy: SAVE_AS_UTF8 });
  }
  const mark = encoding === WESTERN ? 'ï»¿' : '\uFEFF';
  const hasMark = text.startsWith(mark);
  return { text: hasMark ? text.slice(mark.length) : text, encoding, hasMark };
}

export function encode({ text, encoding, hasMark }: Decoded, file: string): Buffer {
  if (!isUnicode(encoding)) return toCodePage(hasMark ? `ï»¿${text}` : text, encoding, file);
  const bytes = Buffer.from(hasMark ? `\uFEFF${text}` : text, encoding === 'utf-8' ? 'utf8' : 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}

export function isUnicode(encoding: string): boolean {
  return encoding.startsWith('utf-');
}

/** As people write it: `Windows-1251`, `GBK`. */
export function encodingName(encoding: string): string {
  return encoding.startsWith('windows-') ? `W${encoding.slice(1)}` : encoding.toUpperCase();
}

function detectEncoding(bytes: Buffer, codePage?: string): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  if (isUtf8(bytes)) return 'utf-8';
  const named = codePage && new TextDecoder(codePage).encoding;
  if (named && !isUnicode(named)) return named;
  // Windows-1252 gives every byte back as it was, which an edit to a file with stray bytes needs.
  return withStrayBytes(bytes) === undefined ? detectCodePage(bytes) : WESTERN;
}

function toText(bytes: Buffer, encoding: string): string {
  switch (encoding) {
    case 'utf-8':
      return bytes.toString('utf8');
    case 'utf-16le':
      return bytes.toString('utf16le');
    case 'utf-16be':
      return Buffer.from(bytes).swap16().toString('utf16le');
    default:
      return decodeCodePage(bytes, encoding);
  }
}

function toCodePage(text: string, encoding: string, file: string): Buffer {
  const table = bytesByCharacter(encoding);
  const narrow = text.replace(/[\x80-\u{10ffff}]/gu, (character) => {
    const bytes = table.get(character);
    if (bytes) return String.fromCharCode(...bytes);
    const message = `is ${encodingName(encoding)}, which cannot hold "${character}"`;
    throw new TalcError({ file, message, remedy: SAVE_AS_UTF8 });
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
    return toText(Buffer.from(found, 'latin1'), sequence ? 'utf-8' : WESTERN);
  });
  return balance >= 0 ? text.replace(/^\uFEFF/, '') : undefined;
}
