import { readFileSync } from 'node:fs';
import { defaultOptions as JPEG_DEFAULTS } from '@jsquash/jpeg/meta.js';
import type { EncodeOptions as WebpOptions } from '@jsquash/webp/codec/enc/webp_enc.js';
import { defaultOptions as WEBP_DEFAULTS } from '@jsquash/webp/meta.js';
import type { ImageInfo, Size } from './formats/image-info.js';
import { keepPixelChunks } from './formats/png.js';
import type { Pixels } from './pixels.js';
import { importThirdParty, thirdPartyPath } from './third-party.js';

interface Decoder {
  decode(bytes: Buffer, turnsUpright?: boolean): Pixels | null;
}

interface Encoder {
  encode(data: Uint8ClampedArray, width: number, height: number, options: object): Uint8Array | null;
}

interface Resizer {
  resize(data: Uint8ClampedArray, ...settings: (number | boolean)[]): Uint8ClampedArray;
}

/** A decoder that says "Premature end" or "Corrupt JPEG data" has filled part of the picture with guesses. */
const LOST_PIXELS = /premature end|bad huffman|bad arithmetic|instead of RST/i;
/** Lanczos is the sharper, which shows only in text. Catmull-Rom takes two thirds of its time. */
const FILTERS = { catmullRom: 1, lanczos: 3 };

const compiled = new Map<string, WebAssembly.Module>();

function compile(name: string): WebAssembly.Module {
  const module = compiled.get(name) ?? new WebAssembly.Module(readFileSync(thirdPartyPath(name)));
  compiled.set(name, module);
  return module;
}

/** A new instance each time: WebAssembly memory never shrinks, and a codec that has failed cannot go on. */
async function startEmscripten<Codec>(name: string, log: string[] = []): Promise<Codec> {
  const { default: start } = await importThirdParty<{ default: (options: object) => Promise<Codec> }>(
    `${name}.js`,
  );
  const module = compile(`${name}.wasm`);
  return start({
    printErr: (line: string) => log.push(line),
    instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) {
      const instance = new WebAssembly.Instance(module, imports);
      receive(instance);
      return instance.exports;
    },
  });
}

/** These codecs allow one instance for each thread. */
async function startRust<Codec>(name: string): Promise<Codec> {
  const codec = await importThirdParty<Codec & { initSync(module: WebAssembly.Module): void }>(`${name}.js`);
  codec.initSync(compile(`${name}_bg.wasm`));
  return codec;
}

async function startDecoder(
  format: ImageInfo['format'],
  log: string[],
): Promise<(bytes: Buffer) => Pixels | null> {
  if (format === 'png') {
    const png = await startRust<Decoder>('@jsquash/png/codec/pkg/squoosh_png');
    return (bytes) => png.decode(keepPixelChunks(bytes));
  }
  if (format === 'webp') {
    const webp = await startEmscripten<Decoder>('@jsquash/webp/codec/dec/webp_dec', log);
    return (bytes) => webp.decode(bytes);
  }
  const jpeg = await startEmscripten<Decoder>('@jsquash/jpeg/codec/dec/mozjpeg_dec', log);
  return (bytes) => jpeg.decode(bytes, false);
}

/** The stored pixels, not yet upright. Undefined when the decoder finds the image damaged. */
export async function decode(bytes: Buffer, format: ImageInfo['format']): Promise<Pixels | undefined> {
  const log: string[] = [];
  const decoder = await startDecoder(format, log);
  try {
    const pixels = decoder(bytes);
    return pixels && !LOST_PIXELS.test(log.join('\n')) ? pixels : undefined;
  } catch (error) {
    // A lack of memory is no fault of the image. Every other exception is how a decoder refuses its input.
    if (error instanceof RangeError) throw error;
    return undefined;
  }
}

export async function resize(
  pixels: Pixels,
  { width, height }: Size,
  { hasAlpha, isGraphic }: { hasAlpha: boolean; isGraphic: boolean },
): Promise<Pixels> {
  if (pixels.width === width && pixels.height === height) return pixels;
  const resizer = await startRust<Resizer>('@jsquash/resize/lib/resize/pkg/squoosh_resize');
  // Not in linear light, which would thin dark text on a light background.
  const isLinear = false;
  const data = resizer.resize(
    pixels.data,
    pixels.width,
    pixels.height,
    width,
    height,
    isGraphic ? FILTERS.lanczos : FILTERS.catmullRom,
    hasAlpha,
    isLinear,
  );
  return { width, height, data };
}

export function encodeWebp(pixels: Pixels, options: Partial<WebpOptions>): Promise<Buffer> {
  return encode('@jsquash/webp/codec/enc/webp_enc_simd', pixels, { ...WEBP_DEFAULTS, ...options });
}

export function encodeJpeg(pixels: Pixels, quality: number): Promise<Buffer> {
  return encode('@jsquash/jpeg/codec/enc/mozjpeg_enc', pixels, {
    ...JPEG_DEFAULTS,
    quality,
    progressive: false,
  });
}

async function encode(codec: string, { data, width, height }: Pixels, options: object): Promise<Buffer> {
  const log: string[] = [];
  const encoder = await startEmscripten<Encoder>(codec, log);
  const bytes = encoder.encode(data, width, height, options);
  if (!bytes) throw new Error(`${codec} could not encode ${width}×${height} pixels. ${log.join(' ')}`);
  return Buffer.from(bytes);
}
