import { digest } from '../../files/digest.js';
import { hasMarks } from '../../markdown/marks.js';
import type { Printable } from '../../template/values.js';

const LOCAL_LINK = /(?:href|src|srcset|poster|data)\s*=(?!"(?:https?:|#))|<img/i;

/** What is known of some HTML without reading it. */
export type Traits = [hasMarks: boolean, mayHaveLocalLinks: boolean | null];

/** A post's HTML as UTF-8. It is fetched and decoded only when needed, and so stays out of the heap. */
export class StoredHtml implements Printable {
  #bytes?: Buffer;

  constructor(
    /** The same id means the same HTML. */
    readonly id: string,
    private readonly load: () => Buffer,
    readonly traits: Traits,
  ) {}

  static of(bytes: Buffer, id = digest(bytes)): StoredHtml {
    return new StoredHtml(id, () => bytes, [hasMarks(bytes), null]);
  }

  get bytes(): Buffer {
    return (this.#bytes ??= this.load());
  }

  get hasMarks(): boolean {
    return this.traits[0];
  }

  get mayHaveLocalLinks(): boolean {
    return (this.traits[1] ??= LOCAL_LINK.test(this.bytes.toString('latin1')));
  }

  toString(): string {
    return this.bytes.toString();
  }
}
