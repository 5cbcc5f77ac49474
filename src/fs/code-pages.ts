// Encodings from before Unicode: which one a file is in, and the way to and from each.

export const WESTERN = 'windows-1252';

// Bytes 0x80 to 0x9F. Some Node 20 releases decode Windows-1252 as Latin-1, so TextDecoder will not do.
const WESTERN_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

interface Language {
  encodings: string[];
  /** Its commonest characters outside ASCII. */
  letters: RegExp;
  /** How much of a text they usually make up. */
  share: number;
  /** Its letters stand among ASCII ones. */
  isLatin?: boolean;
}

const latin = (encodings: string[], letters: string): Language => ({
  encodings,
  letters: new RegExp(`[${letters}${letters.toUpperCase().replace(/[A-Z]/g, '')}]`),
  share: 1,
  isLatin: true,
});

/** Of two that fit as well, the earlier wins. */
const LANGUAGES: Language[] = [
  latin([WESTERN], 'àâçèéêëîïôœùûáíóúñüäößãõìòåæø¿¡'),
  latin([WESTERN], 'áéíóúýþæöð'),
  latin(['windows-1250', 'iso-8859-2'], 'ąćęłńóśźż'),
  latin(['windows-1250', 'iso-8859-2'], 'áčďéěíňóřšťúůýžľĺôä'),
  latin(['windows-1250', 'iso-8859-2'], 'áéíóöőúüű'),
  latin(['windows-1250', 'iso-8859-2'], 'ăâîşţ'),
  latin(['windows-1250', 'iso-8859-2'], 'čćđšž'),
  latin(['windows-1254'], 'çğıöşüâîİ'),
  latin(['windows-1257'], 'ąčęėįšųūžāēģīķļņ'),
  { encodings: ['shift_jis', 'euc-jp'], letters: /[ぁ-んァ-ー日本人一大年中]/, share: 0.6 },
  {
    encodings: ['euc-kr'],
    letters:
      /[이다는의에을가고하지한로은를서기도사리자대어나시수아인그일있정해니라게들적요것보만주과으전부상제안세습]/,
    share: 0.5,
  },
  {
    encodings: ['gbk', 'big5'],
    letters:
      /[的一是不了在人有我他这這个個们們中来來上大为為和国國地到以说說时時要就出会會可也你对對生能而子那得于着下自之年过過发發后後作里用道行所然家种事成方多经么去法学學如都同现当没动面起看定天分还进好小部其些主样理心她本前开開但因只从想实日文水很]/,
    share: 0.4,
  },
  { encodings: ['windows-1251', 'koi8-r', 'ibm866', 'iso-8859-5'], letters: /[оеаинтсрвлкі]/, share: 0.68 },
  { encodings: ['windows-1253'], letters: /[αοιετνηυσρςάέίόή]/, share: 0.75 },
  { encodings: ['windows-1255'], letters: /[יוהלארמתבש]/, share: 0.72 },
  { encodings: ['windows-1256'], letters: /[اليمونرتبةهد]/, share: 0.72 },
  { encodings: ['windows-874'], letters: /[านรอกเงมยลวด]|\u0e31|\u0e35|\u0e48|\u0e49/, share: 0.62 },
];

/** Punctuation that every language has, and that says nothing of the encoding. */
const NEUTRAL = /[\u00a0«»‘’“”„…–—•°§©®€·、。，！？：；（）「」《》]/;
/** Signs of Western text, which stand by numbers and never before a letter. Other encodings have letters there. */
const SIGNS = /^[£¥¢¼½¾²³±×÷™ªº]$/;
const SAMPLE_BYTES = 8192;
/** How much better than Windows-1252 another must fit, since that is by far the likeliest. */
const MARGIN = 0.04;

/** The encoding in which a file reads most like a language. */
export function detectCodePage(bytes: Buffer): string {
  const start = Math.max(0, bytes.findIndex((byte) => byte > 0x7f) - 1);
  const sample = bytes.subarray(start, start + SAMPLE_BYTES);
  let best = { encoding: WESTERN, fit: 0.4 };
  for (const language of LANGUAGES) {
    for (const encoding of language.encodings) {
      const fit = fitOf(decodeCodePage(sample, encoding), language) + (encoding === WESTERN ? MARGIN : 0);
      if (fit > best.fit) best = { encoding, fit };
    }
  }
  return best.encoding;
}

/** About 1 for a text in the language. */
function fitOf(text: string, { encodings, letters, share, isLatin = false }: Language): number {
  let count = 0;
  let common = 0;
  for (const { 0: run, index } of text.matchAll(/[\x80-\uffff]+/g)) {
    const characters = [...run].filter((character) => !NEUTRAL.test(character));
    const touchesAscii = /[a-z]/i.test((text[index - 1] ?? '') + (text[index + run.length] ?? ''));
    // Misread text shows in its words: a long run of accented letters, or one foreign letter in an ASCII word.
    const isPlausible = isLatin ? characters.length <= 3 : characters.length > 1 || !touchesAscii;
    count += characters.length;
    if (
      isLatin &&
      encodings[0] === WESTERN &&
      SIGNS.test(run) &&
      !/[a-z]/i.test(text[index + run.length] ?? '')
    )
      common += characters.length;
    else if (isPlausible) common += characters.filter((character) => letters.test(character)).length;
  }
  const fit = count === 0 ? 1 : common / count / share;
  // Past the usual share, more says little.
  return Math.min(fit, 1) + Math.max(0, fit - 1) / 100;
}

export function decodeCodePage(bytes: Buffer, encoding: string): string {
  if (encoding !== WESTERN) return new TextDecoder(encoding).decode(bytes);
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (byte) => WESTERN_HIGH.charAt(byte.charCodeAt(0) - 0x80));
}

/** The bytes of each character outside ASCII. Node has no encoder, so this decodes every sequence of one or two. */
export function bytesByCharacter(encoding: string): Map<string, number[]> {
  const table = new Map<string, number[]>();
  const decoder = new TextDecoder(encoding);
  const add = (sequence: number[]): boolean => {
    const bytes = Buffer.from(sequence);
    const text = encoding === WESTERN ? decodeCodePage(bytes, encoding) : decoder.decode(bytes);
    const isCharacter = [...text].length === 1 && text !== '\uFFFD';
    if (isCharacter && !table.has(text)) table.set(text, sequence);
    return isCharacter;
  };
  for (let lead = 0x80; lead <= 0xff; lead++) {
    if (add([lead])) continue;
    for (let trail = 0x40; trail <= 0xfe; trail++) add([lead, trail]);
  }
  return table;
}
