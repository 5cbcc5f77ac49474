import { createReadStream, readdirSync, statSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import type { Readable } from 'node:stream';
import yauzl from 'yauzl';
import { messageOf, TalcError } from '../../diagnostics/problem.js';
import { toPosix } from '../../fs/paths.js';
import { IMPORT_LIMITS, MIB } from '../limits.js';

/** A file of an export, on disk or in a zip. Its name is only ever compared, never used as a path to write to. */
export interface ExportFile {
  /** From the top of its folder or zip, with forward slashes. */
  name: string;
  size: number;
  /** The whole file, or its first bytes. */
  read(length?: number): Promise<Buffer>;
}

export interface OpenExport {
  files: ExportFile[];
  close(): void;
}

const HIDDEN = /(^|\/)(\.|__MACOSX\/)/;
const EXPORT_AGAIN = 'Download the export again.';

/** Lists the files in some files, folders and zips, and reads none of them yet. */
export async function openExport(paths: string[]): Promise<OpenExport> {
  const zips: yauzl.ZipFile[] = [];
  const close = (): void => zips.forEach((zip) => zip.close());
  const lists: ExportFile[][] = [];
  try {
    for (const path of paths) {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats) throw new TalcError({ file: path, message: 'does not exist', remedy: 'Check the path.' });
      const file = fileOnDisk(path, basename(path));
      if (stats.isDirectory()) lists.push(listFolder(path));
      else if ((await file.read(2)).toString() === 'PK') lists.push(await listZip(path, zips));
      else lists.push([file]);
    }
  } catch (error) {
    close();
    throw error;
  }
  return { files: lists.flat(), close };
}

function fileOnDisk(path: string, name: string): ExportFile {
  const { size } = statSync(path);
  return { name, size, read: (length = size) => readStream(createReadStream(path), Math.min(length, size)) };
}

/** Links are not followed, so an unpacked archive cannot bring in a file from elsewhere on the machine. */
function listFolder(top: string): ExportFile[] {
  const files: ExportFile[] = [];
  const folders = [top];
  for (const folder of folders) {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      const name = toPosix(relative(top, path));
      if (HIDDEN.test(`${name}/`)) continue;
      if (entry.isDirectory()) folders.push(path);
      else if (entry.isFile()) files.push(fileOnDisk(path, name));
    }
    if (files.length > IMPORT_LIMITS.files) throw tooManyFiles(top);
  }
  return files.sort((a, b) => (a.name < b.name ? -1 : 1));
}

async function listZip(path: string, opened: yauzl.ZipFile[]): Promise<ExportFile[]> {
  const damaged = (error: unknown, file = path): never => {
    throw new TalcError(
      { file, message: `cannot be unpacked: ${messageOf(error)}`, remedy: EXPORT_AGAIN },
      { cause: error },
    );
  };
  // Names are decoded here, since many zips hold UTF-8 without saying so.
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  const zip = await yauzl.openPromise(path, options).catch(damaged);
  opened.push(zip);
  if (zip.entryCount > IMPORT_LIMITS.files) throw tooManyFiles(path);

  const files: ExportFile[] = [];
  for (const entry of await readEntries(zip).catch(damaged)) {
    const name = String(entry.fileName).replaceAll('\\', '/').replace(/^\.\//, '');
    const size = entry.uncompressedSize;
    if (name.endsWith('/') || HIDDEN.test(name)) continue;
    const read = async (length = size): Promise<Buffer> => {
      if (length > 16 * MIB && size > entry.compressedSize * IMPORT_LIMITS.zipRatio) {
        throw new TalcError({
          file: name,
          message: `unpacks to more than the limit of ${IMPORT_LIMITS.zipRatio} times its size`,
          remedy: 'If you trust the zip, unpack it and import the folder.',
        });
      }
      return zip
        .openReadStreamPromise(entry)
        .then((stream) => readStream(stream, Math.min(length, size)))
        .catch((error: unknown) => damaged(error, name));
    };
    files.push({ name, size, read });
  }
  return files;
}

function readEntries(zip: yauzl.ZipFile): Promise<yauzl.Entry[]> {
  const entries: yauzl.Entry[] = [];
  return new Promise((resolve, reject) => {
    zip.on('error', reject).on('end', () => resolve(entries));
    zip.on('entry', (entry: yauzl.Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.readEntry();
  });
}

/** Fills one buffer, where joining chunks would hold a large file twice. */
async function readStream(stream: Readable, length: number): Promise<Buffer> {
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  for await (const chunk of stream) {
    filled += (chunk as Buffer).copy(bytes, filled);
    if (filled === length) break;
  }
  return bytes.subarray(0, filled);
}

function tooManyFiles(file: string): TalcError {
  return new TalcError({
    file,
    message: `holds more than the limit of ${IMPORT_LIMITS.files.toLocaleString('en')} files`,
    remedy: 'Name the export itself, and not a folder above it.',
  });
}
