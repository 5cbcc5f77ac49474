export interface TiffEntry {
  tag: number;
  type: number;
  /** Where the value starts, and its length in bytes. */
  valueAt: number;
  valueLength: number;
}

export interface TiffDirectory {
  at: number;
  entries: TiffEntry[];
  /** The end of the entries, where the offset of the next directory stands. */
  end: number;
}

export const ENTRY_LENGTH = 12;
/** Bytes for one value, by type number. */
const TYPE_LENGTHS = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
const ORIENTATION = 0x0112;

/** Reads the TIFF structure, which EXIF uses too. Numbers past the end read as 0, so damage never throws. */
export class Tiff {
  readonly isLittleEndian: boolean;

  constructor(readonly bytes: Buffer) {
    this.isLittleEndian = bytes[0] === 0x49;
  }

  number(at: number, length: 2 | 4): number {
    if (at + length > this.bytes.length) return 0;
    return this.isLittleEndian ? this.bytes.readUIntLE(at, length) : this.bytes.readUIntBE(at, length);
  }

  get firstOffset(): number {
    return this.number(4, 4);
  }

  directory(at: number): TiffDirectory {
    const room = Math.floor((this.bytes.length - at - 2) / ENTRY_LENGTH);
    const count = at < 8 ? 0 : Math.max(0, Math.min(this.number(at, 2), room));
    const entries = Array.from({ length: count }, (_, index) => this.#entry(at + 2 + index * ENTRY_LENGTH));
    return { at, entries, end: at + 2 + count * ENTRY_LENGTH };
  }

  /** 1 to 8, as EXIF numbers them. */
  orientation(): number {
    const entry = this.directory(this.firstOffset).entries.find(({ tag }) => tag === ORIENTATION);
    const value = entry ? this.number(entry.valueAt, 2) : 1;
    return value >= 1 && value <= 8 ? value : 1;
  }

  #entry(at: number): TiffEntry {
    const type = this.number(at + 2, 2);
    const valueLength = (TYPE_LENGTHS[type] ?? 0) * this.number(at + 4, 4);
    const valueAt = valueLength > 4 ? this.number(at + 8, 4) : at + 8;
    return { tag: this.number(at, 2), type, valueAt, valueLength };
  }
}
