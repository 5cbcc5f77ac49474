import { hasSignature } from './bytes.js';

type Xyz = [number, number, number];

const HEADER_LENGTH = 128;
const TAG_ENTRY_LENGTH = 12;
const D50: Xyz = [0.9642, 1, 0.8249];
/** Red, green and blue, adapted to D50. */
const SRGB_PRIMARIES: [Xyz, Xyz, Xyz] = [
  [0.4361, 0.2225, 0.0139],
  [0.3851, 0.7169, 0.0971],
  [0.1431, 0.0606, 0.7141],
];

/** The profile that fits an image once it is decoded to RGB; undefined when the bytes are no use for that. */
export function toRgbProfile(profile: Buffer): Buffer | undefined {
  if (!hasSignature(profile, 'acsp', 36)) return undefined;
  if (hasSignature(profile, 'RGB ', 16)) return profile;
  // WebP has no grey mode, so the grey tone curve is given to all three colours.
  const curve = hasSignature(profile, 'GRAY', 16) ? findTag(profile, 'kTRC') : undefined;
  return curve && writeProfile(curve, SRGB_PRIMARIES);
}

/** A profile whose tone curve is a plain power. */
export function gammaProfile(gamma: number, primaries = SRGB_PRIMARIES): Buffer {
  const curve = Buffer.from('curv\0\0\0\0\0\0\0\x01\0\0', 'latin1');
  curve.writeUInt16BE(Math.min(Math.round(gamma * 256), 0xffff), 12);
  return writeProfile(curve, primaries);
}

function findTag(profile: Buffer, name: string): Buffer | undefined {
  for (let at = HEADER_LENGTH + 4; at + TAG_ENTRY_LENGTH <= profile.length; at += TAG_ENTRY_LENGTH) {
    if (!hasSignature(profile, name, at)) continue;
    const start = profile.readUInt32BE(at + 4);
    return profile.subarray(start, start + profile.readUInt32BE(at + 8));
  }
  return undefined;
}

/** A version 2 display profile. */
function writeProfile(curve: Buffer, [red, green, blue]: [Xyz, Xyz, Xyz]): Buffer {
  const colour = (xyz: Xyz): Buffer => Buffer.concat([Buffer.from('XYZ \0\0\0\0'), writeXyz(xyz)]);
  const tags = Object.entries({
    wtpt: colour(D50),
    rXYZ: colour(red),
    gXYZ: colour(green),
    bXYZ: colour(blue),
    rTRC: curve,
    gTRC: curve,
    bTRC: curve,
  });
  const head = Buffer.alloc(HEADER_LENGTH + 4 + tags.length * TAG_ENTRY_LENGTH);
  head.write('\x02\x10\0\0mntrRGB XYZ ', 8, 'latin1');
  head.write('acsp', 36);
  writeXyz(D50).copy(head, 68);
  head.writeUInt32BE(tags.length, HEADER_LENGTH);
  const parts = [head];
  let length = head.length;
  for (const [index, [name, data]] of tags.entries()) {
    const at = HEADER_LENGTH + 4 + index * TAG_ENTRY_LENGTH;
    head.write(name, at);
    head.writeUInt32BE(length, at + 4);
    head.writeUInt32BE(data.length, at + 8);
    const aligned = Buffer.concat([data], Math.ceil(data.length / 4) * 4);
    parts.push(aligned);
    length += aligned.length;
  }
  head.writeUInt32BE(length, 0);
  return Buffer.concat(parts);
}

function writeXyz(xyz: Xyz): Buffer {
  const bytes = Buffer.alloc(12);
  xyz.forEach((value, index) => bytes.writeInt32BE(Math.round(value * 0x10000), index * 4));
  return bytes;
}
