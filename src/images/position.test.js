import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import {
  box,
  exif,
  HEIC,
  join,
  LATITUDE_MARK,
  number,
  paint,
  photoWithPosition,
  PLAIN_JPEG,
  pngChunk,
  riff,
  toPng,
  withExif,
  withSegments,
  xmp,
} from '../../test/support/images.js';
import { Tiff } from './formats/tiff.js';
import { hasRightChecksum, readPngChunks } from './formats/png-chunks.js';
import { inspectImage } from './inspect.js';
import { hasPosition, mayHoldPosition, stripPosition } from './position.js';

const XMP = 'http://ns.adobe.com/xap/1.0/\0';
const DEGREES = '38.7125';
const XMP_WITH_POSITION = xmp(`exif:GPSLatitude="${DEGREES}N"`);
const PLACE = `+${DEGREES}-009.1393/`;

const png = (...chunks) =>
  toPng(
    paint(2, 2, () => [1, 2, 3]),
    ...chunks,
  );
const movie = (...boxes) =>
  join(box('ftyp', 'qt  '), box('mdat', 'frames'), box('moov', box('mvhd', 'head'), ...boxes));
const extension = (text) =>
  join('http://ns.adobe.com/xmp/extension/\0', 'A'.repeat(32), number(0), number(0), text);
const rawProfile = (bytes) => `\nexif\n${bytes.length}\n${bytes.toString('hex').replace(/.{72}/g, '$&\n')}\n`;
const appleKeys = box(
  'meta',
  box('hdlr', 'mdta'),
  box(
    'keys',
    number(0),
    number(2),
    box('mdta', 'com.apple.quicktime.make'),
    box('mdta', 'com.apple.quicktime.location.ISO6709'),
  ),
  box('ilst', box(number(1), box('data', 'Cam')), box(number(2), box('data', PLACE))),
);

const IN_PLACE = [
  ['big-endian EXIF in a JPEG', photoWithPosition(), LATITUDE_MARK],
  ['little-endian EXIF in a JPEG', withExif(PLAIN_JPEG, { order: 'LE' }), LATITUDE_MARK],
  ['a second image after a JPEG', join(PLAIN_JPEG, photoWithPosition()), LATITUDE_MARK],
  ['a truncated JPEG', photoWithPosition().subarray(0, 150), LATITUDE_MARK],
  ['an XMP attribute', withSegments(PLAIN_JPEG, XMP + XMP_WITH_POSITION), DEGREES],
  [
    'an XMP element',
    withSegments(PLAIN_JPEG, XMP + xmp('', `<e:GPSLongitude>${DEGREES}W</e:GPSLongitude>`)),
    DEGREES,
  ],
  ["a drone's XMP", withSegments(PLAIN_JPEG, XMP + xmp(`drone-dji:Longtitude='${DEGREES}'`)), DEGREES],
  [
    'XMP cut in two inside a name',
    withSegments(PLAIN_JPEG, ...XMP_WITH_POSITION.split(/(?<=GPSLat)/).map(extension)),
    DEGREES,
  ],
  ['the movie of a motion photo', join(PLAIN_JPEG, movie(box('udta', box('©xyz', PLACE)))), DEGREES],
  ['EXIF in a PNG', png(pngChunk('eXIf', exif())), LATITUDE_MARK],
  ['XMP in a PNG', png(pngChunk('iTXt', 'XML:com.adobe.xmp\0\0\0\0\0', XMP_WITH_POSITION)), DEGREES],
  ['EXIF in a WebP', riff(['VP8L', 'pixels'], ['EXIF', exif()]), LATITUDE_MARK],
  ['XMP in a WebP', riff(['VP8L', 'pixels'], ['XMP ', XMP_WITH_POSITION]), DEGREES],
  ['XMP in a GIF', join('GIF89a', '!\xff\x0bXMP DataXMP', XMP_WITH_POSITION, '\x01\xff'), DEGREES],
  ['a TIFF', exif(), LATITUDE_MARK],
  ['a HEIC photo', HEIC, LATITUDE_MARK],
  ["an Android phone's movie", movie(box('udta', box('©xyz', PLACE))), DEGREES],
  ["an iPhone's movie", movie(appleKeys), DEGREES],
  ['a 3GPP location', movie(box('trak', box('udta', box('loci', PLACE)))), DEGREES],
  [
    'an iTunes-style list',
    movie(box('udta', box('meta', number(0), box('ilst', box('©xyz', PLACE))))),
    DEGREES,
  ],
  ["a GoPro's route", join(movie(), box('mdat', 'GPS5l\x14\0\x01', PLACE.padEnd(20))), DEGREES],
  [
    'a WebM tag',
    join('\x1a\x45\xdf\xa3', '\x45\xa3\x88LOCATION', '\x44\x87', [0x80 + PLACE.length], PLACE),
    DEGREES,
  ],
];

describe.each(IN_PLACE)('%s', (_, bytes, secret) => {
  test('has a position', () => expect(hasPosition(bytes)).toBe(true));
  test('loses it', () => expect(stripPosition(bytes).includes(secret)).toBe(false));
  test('has none afterwards', () => expect(hasPosition(stripPosition(bytes))).toBe(false));
  test('keeps its length', () => expect(stripPosition(bytes)).toHaveLength(bytes.length));
});

test.each([
  [
    'compressed XMP',
    pngChunk('iTXt', 'XML:com.adobe.xmp\0\x01\0\0\0', deflateSync(XMP_WITH_POSITION.repeat(3))),
  ],
  [
    'a compressed raw profile',
    pngChunk('zTXt', 'Raw profile type exif\0\0', deflateSync(rawProfile(exif()))),
  ],
  ['a plain raw profile', pngChunk('tEXt', 'Raw profile type APP1\0', rawProfile(join('Exif\0\0', exif())))],
  ['a tag as text', pngChunk('tEXt', 'exif:GPSLatitude\0', '38/1, 42/1, 45/1')],
])('a PNG loses the chunk with %s, and no other', (_, chunk) => {
  const title = pngChunk('tEXt', 'Title\0Lisbon');
  expect(stripPosition(png(chunk, title))).toEqual(png(title));
});

test.each([
  ['XMP', (base64) => withSegments(PLAIN_JPEG, XMP + xmp(`GImage:Data="${base64}"`))],
  ['an SVG', (base64) => join(`<svg><image href="data:image/jpeg;base64,${base64}"/></svg>`)],
])('a photo in base64 inside %s loses its position', (_, wrap) => {
  const photo = photoWithPosition();
  expect(stripPosition(wrap(photo.toString('base64')))).toEqual(
    wrap(stripPosition(photo).toString('base64')),
  );
});

describe('what is kept', () => {
  const original = withExif(PLAIN_JPEG, { orientation: 6 });
  const stripped = stripPosition(original);

  test('the compressed pixels', () =>
    expect(stripped.subarray(2 - PLAIN_JPEG.length)).toEqual(PLAIN_JPEG.subarray(2)));
  test('the orientation', () => expect(inspectImage(stripped).orientation).toBe(6));
  test("the caller's buffer", () => expect(original.includes(LATITUDE_MARK)).toBe(true));
  test('the tags before and after the GPS pointer', () => {
    const { entries } = new Tiff(stripPosition(exif())).directory(8);
    expect(entries.map(({ tag }) => tag)).toEqual([0x010f, 0x0112, 0x9c9b]);
  });
  test('other XMP properties', () => {
    expect(String(stripPosition(withSegments(PLAIN_JPEG, XMP + XMP_WITH_POSITION)))).toContain(
      'dc:rights="Mine"',
    );
  });
  test("a movie's other metadata", () => expect(stripPosition(movie(appleKeys)).includes('Cam')).toBe(true));
  test("a PNG's checksums", () => {
    const { chunks } = readPngChunks(stripPosition(png(pngChunk('eXIf', exif()))));
    expect(chunks.map(hasRightChecksum)).toEqual([true, true, true, true]);
  });
  test('pixels that a wrong offset points at', () => {
    const damaged = stripPosition(withExif(PLAIN_JPEG, { latitudeAt: 200 }));
    expect(damaged.subarray(2 - PLAIN_JPEG.length)).toEqual(PLAIN_JPEG.subarray(2));
  });
});

test.each([
  ['a JPEG without metadata', PLAIN_JPEG],
  ['a photo from a camera without a fix', withExif(PLAIN_JPEG, { hasFix: false })],
  ['XMP with only a GPS version', withSegments(PLAIN_JPEG, XMP + xmp('exif:GPSVersionID="2.2.0.0"'))],
  ['a PNG with other text', png(pngChunk('tEXt', 'Title\0Lisbon'))],
  ['a movie without a location', movie(box('udta', box('©nam', 'Lisbon')))],
  ['an archive, whose checksums would break', join('PK\x03\x04', photoWithPosition())],
  ['an article about XMP', join(`The free tag: ${XMP_WITH_POSITION}`)],
  ['an empty file', Buffer.alloc(0)],
])('%s comes back as the same buffer', (_, bytes) => {
  expect(stripPosition(bytes)).toBe(bytes);
});

test('a damaged file never throws, and never grows', () => {
  const damage = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 1, 8, 0x7f, 0xff)), { maxLength: 6 });
  const property = fc.property(
    fc.constantFrom(...IN_PLACE),
    damage,
    fc.nat(40),
    ([, bytes], changes, cut) => {
      const damaged = Buffer.from(bytes.subarray(0, Math.max(1, bytes.length - cut)));
      for (const [at, value] of changes) damaged[at % damaged.length] = value;
      inspectImage(damaged);
      return stripPosition(damaged).length <= damaged.length;
    },
  );
  fc.assert(property, { seed: 15, numRuns: 3000 });
});

test.each([
  ['IMG_1.JPG', true],
  ['clip.mov', true],
  ['post.md', false],
])('%s is worth a look for a position: %s', (path, expected) => {
  expect(mayHoldPosition(path)).toBe(expected);
});
