import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripPosition } from '../../images/position.js';
import { tally } from '../exported-blog.js';
import { limitConcurrency } from '../limit-concurrency.js';
import type { ExportFile } from '../source/open-export.js';
import { decodePercents, isOnUnknownSite, parseUrl } from '../urls.js';
import { Downloader, MediaError, tooLarge, type DownloadSettings } from './download.js';
import { indexLocalMedia } from './local-media.js';
import { extensionsOf } from './media-type.js';
import { originalUrl } from './original-url.js';

export interface MediaSettings extends DownloadSettings {
  /** Where files wait until they are committed. Undefined in a dry run, which fetches nothing. */
  folder?: string;
  localFiles: ExportFile[];
  uploads: Set<string>;
  download: boolean;
}

export interface StoredFile {
  path: string;
  /** The address that it came from, which gives it its name. */
  url: string;
  extensions: string[];
}

/** Undefined when the file was not looked for. */
export type MediaResult = StoredFile | MediaError | undefined;

export type MediaOutcome = 'from the export' | 'downloaded' | 'to download' | 'not downloaded' | 'failed';

const AT_A_TIME = 4;

/** Gets each media file once, however many posts use it. */
export class MediaStore {
  readonly counts = new Map<MediaOutcome, number>();
  /** How many files lost a GPS position. */
  positionsRemoved = 0;
  readonly #results = new Map<string, Promise<MediaResult>>();
  readonly #inTurn = limitConcurrency(AT_A_TIME);
  readonly #findLocal;
  readonly #downloader;

  constructor(
    private readonly settings: MediaSettings,
    private readonly onProgress: () => void = () => {},
  ) {
    this.#findLocal = indexLocalMedia(settings.localFiles);
    this.#downloader = new Downloader(settings);
  }

  original(url: string): string {
    return originalUrl(url, this.settings.uploads);
  }

  get(url: string): Promise<MediaResult> {
    const original = this.original(url);
    let result = this.#results.get(original);
    if (!result) {
      result = this.#inTurn(() => this.#fetch([...new Set([original, url])])).catch((error: unknown) => {
        if (!(error instanceof MediaError)) throw error;
        this.#count('failed');
        return error;
      });
      this.#results.set(original, result);
    }
    return result;
  }

  #count(outcome: MediaOutcome): undefined {
    tally(this.counts, outcome);
    this.onProgress();
  }

  /** `urls` are the original's address, and the copy's to fall back on. */
  async #fetch(urls: string[]): Promise<StoredFile | undefined> {
    const { folder, download, maxBytes } = this.settings;
    const [first = ''] = urls;
    const local = urls.map((url) => this.#findLocal(url)).find(Boolean);
    if (local && local.size > maxBytes) throw tooLarge(maxBytes);
    if (local || first.startsWith('data:')) {
      const stored = folder
        ? this.#store(first, local ? await local.read() : bytesOfDataUrl(first), folder)
        : undefined;
      this.#count('from the export');
      return stored;
    }
    if (isOnUnknownSite(first))
      throw new MediaError('the export does not name its site; give --url or --media');
    if (!download || !folder) return this.#count(download ? 'to download' : 'not downloaded');

    let failure: unknown;
    for (const url of urls) {
      try {
        return await this.#download(url, folder);
      } catch (error) {
        if (!(error instanceof MediaError)) throw error;
        failure = error;
      }
    }
    throw failure;
  }

  async #download(url: string, folder: string): Promise<StoredFile> {
    const path = pathFor(url, folder);
    if (!existsSync(path)) await this.#downloader.download(url, path);
    const stored = this.#store(url, readFileSync(path), folder, true);
    this.#count('downloaded');
    return stored;
  }

  #store(url: string, bytes: Buffer, folder: string, isInPlace = false): StoredFile {
    const path = pathFor(isInPlace ? url : `local ${url}`, folder);
    const extensions = extensionsOf(bytes);
    if (!extensions) {
      rmSync(path, { force: true });
      throw new MediaError('it is not a media file, or it holds a script');
    }
    const stripped = stripPosition(bytes);
    if (stripped === bytes && isInPlace) return { path, url, extensions };
    if (stripped !== bytes) this.positionsRemoved++;
    // A download is never rewritten: a later run takes it as whole.
    writeFileSync(`${path}.ready`, stripped);
    return { path: `${path}.ready`, url, extensions };
  }
}

function pathFor(key: string, folder: string): string {
  mkdirSync(folder, { recursive: true });
  return join(folder, createHash('sha256').update(key).digest('hex').slice(0, 32));
}

function bytesOfDataUrl(url: string): Buffer {
  const [, head = '', data = ''] = /^([^,]*),(.*)$/s.exec(parseUrl(url)?.href ?? '') ?? [];
  return Buffer.from(decodePercents(data), head.endsWith(';base64') ? 'base64' : 'utf8');
}
