import { Parser } from 'htmlparser2';

/** How each format begins, read as Latin-1, with its extensions. The first is the usual one. */
const SIGNATURES: [start: RegExp, extensions: string[]][] = [
  [/^\xff\xd8\xff/, ['jpg', 'jpeg']],
  [/^\x89PNG/, ['png']],
  [/^GIF8[79]a/, ['gif']],
  [/^RIFF....WEBP/s, ['webp']],
  [/^RIFF....WAVE/s, ['wav']],
  [/^RIFF....AVI /s, ['avi']],
  [/^....ftypavi[fs]/s, ['avif']],
  [/^....ftyp(hei[cx]|m[is]f1)/s, ['heic', 'heif', 'avif']],
  [/^....ftypM4A/s, ['m4a']],
  [/^....(ftypqt|moov|mdat|wide)/s, ['mov']],
  [/^....ftyp/s, ['mp4', 'm4v', 'm4a', 'mov', '3gp']],
  [/^.E\xdf\xa3/s, ['webm', 'mkv']],
  [/^OggS/, ['ogg', 'ogv', 'oga', 'opus']],
  [/^fLaC/, ['flac']],
  [/^(ID3|\xff[\xe2\xe3\xf0-\xfb])/, ['mp3', 'aac']],
  [/^BM....\0\0\0\0/s, ['bmp']],
  [/^(II\*\0|MM\0\*)/, ['tif', 'tiff']],
  [/^\0\0[^\0]\0[^\0]\0/, ['ico']],
  [/^%PDF-/, ['pdf']],
];

const EXTENSIONS = new Set(['svg', ...SIGNATURES.flatMap(([, extensions]) => extensions)]);

export function hasMediaExtension(name: string): boolean {
  return EXTENSIONS.has(/\.(\w+)$/.exec(name)?.[1]?.toLowerCase() ?? '');
}

/** The extensions that fit a file's bytes, whatever its name or its server say. Undefined for all but media. */
export function extensionsOf(bytes: Buffer): string[] | undefined {
  const start = bytes.toString('latin1', 0, 16);
  const known = SIGNATURES.find(([signature]) => signature.test(start))?.[1];
  return (
    known ?? (bytes.subarray(0, 4096).includes('<svg') && isPlainSvg(bytes.toString()) ? ['svg'] : undefined)
  );
}

/** An SVG that is opened by its address can run scripts as the site, so only one that cannot is taken. */
function isPlainSvg(text: string): boolean {
  let root: string | undefined;
  let isActive = /<!ENTITY\s[^>]*(<|&#)|<\?xml-stylesheet/.test(text);
  const onopentag = (name: string, attributes: Record<string, string>): void => {
    root ??= name;
    const runs = ([key, value]: [string, string]): boolean =>
      /^on/i.test(key) ||
      /javascript:|^data:(?!image\/)/i.test(value.replace(/\s/g, '')) ||
      (/href$/.test(key) && /&\w+;/.test(value));
    isActive ||= /(^|:)(script|iframe|embed|object)$/i.test(name) || Object.entries(attributes).some(runs);
  };
  new Parser({ onopentag }, { xmlMode: true }).end(text);
  return root === 'svg' && !isActive;
}
