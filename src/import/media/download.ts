import { lookup } from 'node:dns/promises';
import {
  createWriteStream,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { isIP } from 'node:net';
import { Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../diagnostics/problem.js';
import { tally } from '../exported-blog.js';
import { MIB } from '../limits.js';
import { parseWebUrl } from '../urls.js';
import { guardedLookup, PrivateAddressError, type Resolve } from './address-guard.js';

export interface DownloadSettings {
  maxBytes: number;
  isAllowed: (address: string) => boolean;
  resolve?: Resolve;
  /** How long a server may say nothing. */
  idleMs?: number;
  /** The wait before the second try; it doubles after that. */
  retryMs?: number;
}

/** Why one file cannot be had. It is reported, and the import goes on. */
export class MediaError extends Error {
  constructor(
    message: string,
    /** Set when another try may work: the least time to wait for it. */
    readonly retryAfterMs?: number,
  ) {
    super(message);
  }
}

const TRIES = 3;
const MAX_REDIRECTS = 5;
const MAX_FILE_MS = 10 * 60_000;
const MAX_RETRY_AFTER_MS = 60_000;
/** After this many files in a row without an answer, a host is taken to be gone. */
const MAX_SILENT_FILES = 5;
const MEDIA_TYPE =
  /^(image\/|video\/|audio\/|application\/(pdf|ogg|mp4)|(application|binary)\/octet-stream|$)/i;

export function tooLarge(maxBytes: number): MediaError {
  return new MediaError(`it is larger than ${maxBytes / MIB} MiB; --max-size raises that`);
}

export class Downloader {
  readonly #silentFiles = new Map<string, number>();

  constructor(private readonly settings: DownloadSettings) {}

  /** Saves a URL at `path`. What a failed or killed run received stays beside it, and the next goes on from there. */
  async download(address: string, path: string): Promise<void> {
    const url = parseWebUrl(address);
    if (!url) throw new MediaError('only http and https are downloaded');
    if ((this.#silentFiles.get(url.host) ?? 0) >= MAX_SILENT_FILES)
      throw new MediaError(`${url.host} does not answer`);
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.#try(url, path);
      } catch (error) {
        const failure = asMediaError(error);
        if (failure.retryAfterMs === undefined) throw failure;
        if (attempt === TRIES) {
          tally(this.#silentFiles, url.host);
          throw failure;
        }
        await sleep(Math.max(failure.retryAfterMs, (this.settings.retryMs ?? 500) * 2 ** (attempt - 1)));
      }
    }
  }

  async #try(url: URL, path: string): Promise<void> {
    const { maxBytes } = this.settings;
    const [part, versionFile] = [`${path}.part`, `${path}.version`];
    const version = existsSync(part) && existsSync(versionFile) ? readFileSync(versionFile, 'utf8') : '';
    const have = version ? statSync(part).size : 0;
    const response = await this.#follow(
      url,
      have > 0 ? { range: `bytes=${have}-`, 'if-range': version } : {},
    );
    this.#silentFiles.delete(url.host);
    try {
      const { statusCode, headers } = response;
      const resumes = statusCode === 206 && headers['content-range']?.startsWith(`bytes ${have}-`);
      if (have > 0 && !resumes && (statusCode === 206 || statusCode === 416)) {
        rmSync(part);
        throw new MediaError('the server cannot resume it', 0);
      }
      if (statusCode !== 200 && !resumes) throw refusal(response);
      if (!MEDIA_TYPE.test(headers['content-type'] ?? '')) throw new MediaError('it is not a media file');
      let size = resumes ? have : 0;
      if (size + Number(headers['content-length'] ?? 0) > maxBytes) throw tooLarge(maxBytes);

      const capped = new Transform({
        transform(chunk: Buffer, _, next) {
          size += chunk.length;
          next(size > maxBytes ? tooLarge(maxBytes) : null, chunk);
        },
      });
      if (!resumes) {
        writeFileSync(part, '');
        writeFileSync(
          versionFile,
          headers.etag?.startsWith('"') ? headers.etag : (headers['last-modified'] ?? ''),
        );
      }
      await pipeline(response, capped, createWriteStream(part, { flags: 'a' }));
      renameSync(part, path);
      rmSync(versionFile, { force: true });
    } finally {
      response.destroy();
    }
  }

  async #follow(start: URL, headers: Record<string, string>): Promise<IncomingMessage> {
    let url = start;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await this.#request(url, headers);
      const {
        statusCode = 0,
        headers: { location },
      } = response;
      if (statusCode < 300 || statusCode > 399 || !location) return response;
      response.destroy();
      const next = parseWebUrl(location, url.href);
      if (!next) throw new MediaError('it redirects to something other than http or https');
      url = next;
    }
    throw new MediaError(`it redirects more than ${MAX_REDIRECTS} times`);
  }

  #request(url: URL, headers: Record<string, string>): Promise<IncomingMessage> {
    const { isAllowed, resolve = (host) => lookup(host, { all: true }), idleMs = 20_000 } = this.settings;
    // Node looks up only names, so an address is checked here.
    const literal = url.hostname.replace(/^\[|\]$/g, '');
    if (isIP(literal) && !isAllowed(literal)) throw new PrivateAddressError();
    return new Promise((succeed, fail) => {
      const request = (url.protocol === 'https:' ? https : http).get(url.origin + url.pathname + url.search, {
        // No WebP is asked for by name, or image services would send that in place of the original.
        headers: { 'user-agent': 'Talc (blog import)', accept: '*/*', ...headers },
        lookup: guardedLookup(resolve, isAllowed),
        // A shared agent could reuse a socket, or go through a proxy, that was never checked.
        agent: false,
        timeout: idleMs,
        signal: AbortSignal.timeout(MAX_FILE_MS),
      });
      request.on('timeout', () => request.destroy(new MediaError('the server timed out', 0)));
      request.on('response', succeed).on('error', fail);
    });
  }
}

function refusal({ statusCode = 0, headers }: IncomingMessage): MediaError {
  const mayPass = statusCode >= 500 || statusCode === 429 || statusCode === 408;
  const wait = Math.min(Number(headers['retry-after']) * 1000 || 0, MAX_RETRY_AFTER_MS);
  return new MediaError(`the server answered ${statusCode}`, mayPass ? wait : undefined);
}

/** A fault of the disk is no fault of one file, and ends the import. */
function asMediaError(error: unknown): MediaError {
  if (error instanceof MediaError) return error;
  if (error instanceof PrivateAddressError) return new MediaError(error.message);
  const { code = '', path } = error as NodeJS.ErrnoException;
  if (path !== undefined || code === 'ENOSPC') throw error;
  if (code === 'ENOTFOUND') return new MediaError('its host does not exist');
  if (code === 'ABORT_ERR') return new MediaError('it took too long');
  return /CERT|TLS|SSL/.test(code)
    ? new MediaError(`its host's certificate is refused: ${messageOf(error)}`)
    : new MediaError(`the connection failed (${code || messageOf(error)})`, 0);
}
