import { isUtf8 } from 'node:buffer';
import { TalcError } from '../../diagnostics/problem.js';
import { decode, withStrayBytes } from '../../fs/encoding.js';
import { IMPORT_LIMITS, MIB } from '../limits.js';
import type { ExportFile } from './open-export.js';

/** Refuses by the sizes that the files declare, before any is read. */
export function refuseLargeDocuments(files: ExportFile[]): void {
  const { documentBytes, textBytes } = IMPORT_LIMITS;
  let total = 0;
  for (const { name, size } of files) {
    total += size;
    if (size <= documentBytes && total <= textBytes) continue;
    throw new TalcError({
      file: name,
      message:
        size > documentBytes
          ? `is larger than the limit of ${documentBytes / MIB} MiB`
          : `takes the export's text past the limit of ${textBytes / MIB} MiB`,
      remedy: 'Export the blog in parts, and import one after the other.',
    });
  }
}

/** A file's bytes as UTF-8, whatever it was saved in. */
export async function readUtf8(file: ExportFile): Promise<Buffer> {
  const bytes = await file.read();
  if (isUtf8(bytes) && !bytes.subarray(0, 2).includes(0)) return bytes;
  return Buffer.from(decodeOther(bytes, file.name));
}

export async function readDocument(file: ExportFile): Promise<string> {
  return (await readUtf8(file)).toString().replace(/^\uFEFF/, '');
}

function decodeOther(bytes: Buffer, file: string): string {
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  if (declared && !/^(utf|us-ascii|iso-8859-1$|windows-1252)/i.test(declared)) {
    try {
      return new TextDecoder(declared).decode(bytes);
    } catch (error) {
      const message = `is in the encoding "${declared}", which Talc cannot read`;
      throw new TalcError({ file, line: 1, message, remedy: 'Save the file as UTF-8.' }, { cause: error });
    }
  }
  const { text, encoding } = decode(bytes, file);
  return encoding === 'windows-1252' ? (withStrayBytes(bytes) ?? text) : text;
}
