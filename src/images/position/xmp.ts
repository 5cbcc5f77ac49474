import { findSignatures, hasSignature } from '../formats/bytes.js';
import type { Edit } from './edit.js';

/** Changes text without changing its length. */
export type Blanker = (text: string) => string;

interface Range {
  start: number;
  end: number;
}

// DJI's drones spell it "Longtitude".
const COORDINATE = /Latitude|Longt?itude|Coordinates|:(GPS)?(Lat|Lon|Lng)\b/i;
const NAME = String.raw`[\w.-]{1,64}:(?:GPS\w{0,64}|\w{0,64}(?:Latitude|Longt?itude)|Lat|Lon|Lng)`;
const ATTRIBUTE = String.raw`(?<=\s)${NAME}\s*=\s*(?:"[^"<]*"|'[^'<]*')`;
const ELEMENT = String.raw`<(${NAME})(?:\s[^<>]*)?(?<!/)>[^]{0,2048}?</\1\s*>`;
const PROPERTY = new RegExp(`${ATTRIBUTE}|${ELEMENT}`, 'gi');

const EXTENSION = 'http://ns.adobe.com/xmp/extension/\0';
/** The signature is followed by a checksum, the total length and this part's offset. */
const EXTENSION_HEADER_LENGTH = EXTENSION.length + 40;

/** Puts spaces in place of the GPS properties of XMP, if they hold coordinates. */
export function blankXmpPosition(xmp: string): string {
  const properties = xmp.match(PROPERTY) ?? [];
  if (!properties.some((property) => COORDINATE.test(property) && /[1-9]/.test(property))) return xmp;
  return xmp.replace(PROPERTY, (property) => ' '.repeat(property.length));
}

/** Edits that apply `blank` to every XMP packet of a file. */
export function editXmpPackets(bytes: Buffer, blank: Blanker): Edit[] {
  const packets = [...findPackets(bytes).map((packet) => [packet]), findExtensionParts(bytes)];
  return packets.flatMap((parts) => {
    const text = parts.map(({ start, end }) => bytes.toString('latin1', start, end)).join('');
    const blanked = blank(text);
    if (blanked === text) return [];
    let taken = 0;
    return parts.map(({ start, end }) => {
      const part = blanked.slice(taken, taken + end - start);
      taken += part.length;
      return { at: start, bytes: Buffer.from(part, 'latin1') };
    });
  });
}

function findPackets(bytes: Buffer): Range[] {
  const packets: Range[] = [];
  for (const start of findSignatures(bytes, '<rdf:')) {
    if (start < (packets.at(-1)?.end ?? 0)) continue;
    // UTF-8 XML has neither of these bytes, so they end a packet even when its closing tag is lost.
    let end = start;
    while (end < bytes.length && bytes[end] !== 0 && bytes[end] !== 0xff) end++;
    packets.push({ start, end });
  }
  return packets;
}

/** JPEG cuts long XMP into segments, even in the middle of a property. */
function findExtensionParts(bytes: Buffer): Range[] {
  return findSignatures(bytes, EXTENSION)
    .filter((at) => hasSignature(bytes, '\xff\xe1', at - 4))
    .map((at) => ({ start: at + EXTENSION_HEADER_LENGTH, end: at - 2 + bytes.readUInt16BE(at - 2) }))
    .filter(({ start, end }) => start < end && start < bytes.length);
}
