// Pictures and movies for tests, written byte by byte so that no image tool has to be installed.
import { crc32, deflateSync } from 'node:zlib';

/** 16×8 green pixels. */
export const PLAIN_JPEG = Buffer.from(
  '/9j/4AAQSkZJRgABAQAAAQABAAD/2wBDABALDA4MChAODQ4SERATGCgaGBYWGDEjJR0oOjM9PDkzODdASFxOQERXRTc4UG1RV19iZ2hnPk1xeXBkeFxlZ2P/2wBDARESEhgVGC8aGi9jQjhCY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2NjY2P/wAARCAAIABADASIAAhEBAxEB/8QAFQABAQAAAAAAAAAAAAAAAAAAAAH/xAAUEAEAAAAAAAAAAAAAAAAAAAAA/8QAFQEBAQAAAAAAAAAAAAAAAAAAAgX/xAAUEQEAAAAAAAAAAAAAAAAAAAAA/9oADAMBAAIRAxEAPwCgCiv/2Q==',
  'base64',
);

/** The seconds of the latitude that `exif` writes. Its four bytes read the same in both byte orders. */
export const LATITUDE_MARK = 'ZLLZ';

export const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));

export function number(value, length = 4, order = 'BE') {
  const bytes = Buffer.alloc(length);
  bytes[`writeUInt${order}`](value, 0, length);
  return bytes;
}

/** An EXIF block with a camera's name, an orientation and a GPS directory. */
export function exif({ orientation = 1, order = 'BE', hasFix = true, latitudeAt = 104 } = {}) {
  const short = (value) => number(value, 2, order);
  const long = (value) => number(value, 4, order);
  const entry = (tag, type, count, value) => join(short(tag), short(type), long(count), value);
  const degrees = hasFix
    ? join(long(38), long(1), long(42), long(1), LATITUDE_MARK, long(1e8))
    : Buffer.alloc(24);
  return join(
    order === 'BE' ? 'MM\0*' : 'II*\0',
    long(8),
    short(4),
    entry(0x010f, 2, 4, 'Cam\0'),
    entry(0x0112, 3, 1, join(short(orientation), short(0))),
    entry(0x8825, 4, 1, long(62)),
    entry(0x9c9b, 1, 4, 'Last'),
    long(0),
    short(3),
    entry(1, 2, 2, 'N\0\0\0'),
    entry(2, 5, 3, long(latitudeAt)),
    entry(4, 5, 3, long(128)),
    long(0),
    degrees,
    degrees,
  );
}

export function xmp(attributes, elements = '') {
  return `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF><rdf:Description dc:rights="Mine" ${attributes}>${elements}</rdf:Description></rdf:RDF></x:xmpmeta>`;
}

/** A JPEG with more APP1 segments. */
export function withSegments(jpeg, ...contents) {
  const segments = contents.map((content) => join('\xff\xe1', number(content.length + 2, 2), content));
  return join(jpeg.subarray(0, 2), ...segments, jpeg.subarray(2));
}

export function withExif(jpeg, options) {
  return withSegments(jpeg, join('Exif\0\0', exif(options)));
}

export function photoWithPosition() {
  return withExif(PLAIN_JPEG);
}

export function pngChunk(type, ...data) {
  const body = join(type, ...data);
  return join(number(body.length - 4), body, number(crc32(body)));
}

/** RGBA pixels, from a function of x and y that returns red, green, blue and perhaps alpha. */
export function paint(width, height, colourAt) {
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) data.set(colourAt(x, y), (y * width + x) * 4);
  return { width, height, data };
}

export function toPng({ width, height, data }, ...chunks) {
  const rows = Array.from({ length: height }, (_, y) =>
    join('\0', data.subarray(y * width * 4, (y + 1) * width * 4)),
  );
  return join(
    '\x89PNG\r\n\x1a\n',
    pngChunk('IHDR', number(width), number(height), '\x08\x06\0\0\0'),
    ...chunks,
    pngChunk('IDAT', deflateSync(Buffer.concat(rows))),
    pngChunk('IEND'),
  );
}

export function riff(...chunks) {
  const parts = chunks.map(([type, data]) =>
    join(type, number(data.length, 4, 'LE'), data, '\0'.repeat(data.length % 2)),
  );
  const body = join('WEBP', ...parts);
  return join('RIFF', number(body.length, 4, 'LE'), body);
}

/** A box of MP4, QuickTime, HEIC or AVIF. */
export function box(type, ...content) {
  const body = join(type, ...content);
  return join(number(body.length + 4), body);
}

export const HEIC = join(box('ftyp', 'heic\0\0\0\0mif1heic'), box('mdat', number(6), 'Exif\0\0', exif()));

/** Hills of colour under seeded texture and grain, which compress about as a phone photo does at each size. */
export function landscape(width, height) {
  const { imul, sin } = Math;
  const noise = (x, y) => {
    const mixed = imul(x, 374761393) + imul(y, 668265263);
    return (imul(mixed ^ (mixed >>> 13), 1274126177) >>> 24) / 255 - 0.5;
  };
  return paint(width, height, (x, y) => {
    const texture = noise(x, y) * 14 + noise(x >> 2, y >> 2) * 16 + noise(x >> 4, y >> 4) * 22;
    const hills = sin((x / width) * 19 + sin((y / height) * 23) * 2) * 50;
    return [120 + hills + texture, 60 + (y / height) * 130 + texture, 170 - hills + texture];
  });
}

export const CORNERS = { red: [255, 0, 0], green: [0, 255, 0], blue: [0, 0, 255], white: [255, 255, 255] };

/** The stored corners (top left, top right, bottom left, bottom right) that each orientation shows as CORNERS. */
const STORED_CORNERS = {
  1: 'red green blue white',
  2: 'green red white blue',
  3: 'white blue green red',
  4: 'blue white red green',
  5: 'red blue green white',
  6: 'green white red blue',
  7: 'white green blue red',
  8: 'blue red white green',
};

/** The pixels that a camera stores for a picture of four quarters that is `width` by `height` when upright. */
export function quarters(width, height, orientation) {
  const [storedWidth, storedHeight] = orientation >= 5 ? [height, width] : [width, height];
  const names = STORED_CORNERS[orientation].split(' ');
  return paint(
    storedWidth,
    storedHeight,
    (x, y) => CORNERS[names[(x < storedWidth / 2 ? 0 : 1) + (y < storedHeight / 2 ? 0 : 2)]],
  );
}

/** Red, green and blue of Display P3, adapted to D50. */
export const P3_PRIMARIES = [
  [0.5151, 0.2412, -0.0011],
  [0.292, 0.6922, 0.0419],
  [0.1571, 0.0666, 0.7841],
];
