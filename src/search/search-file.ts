export interface SearchFile {
  path: string;
  /** Equal fingerprints mean equal bytes, so a rebuild can skip the file without making it. */
  fingerprint(): string;
  bytes(): Buffer;
}

/** Data goes in scripts, because they load from `file://` and `fetch` does not. */
export function dataScript(value: object): Buffer {
  return Buffer.from(`document.currentScript.data=${JSON.stringify(value)};\n`);
}
