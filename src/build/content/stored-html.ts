import { digest } from '../../fs/digest.js';
import { sharedBytes } from '../../fs/shared-bytes.js';
import { hasPlaceholders } from '../../html/placeholders.js';
import { readSummary, SUMMARY_MARK, writeSummary, type Summary } from '../../markdown/summarise.js';
import type { Printable } from '../../template/values.js';

const MARK = SUMMARY_MARK.charCodeAt(0);
const LOCAL_LINK = /(?:href|src|srcset|poster|data)\s*=(?!"(?:https?:|#))|<img/i;

/** What is known of some HTML without reading it. */
export type Traits = [hasPlaceholders: boolean, mayHaveLocalLinks: boolean | null];

/** A post's HTML as UTF-8. It is fetched and decoded only when needed, and so stays out of the heap. */
export class StoredHtml implements Printable {
  #record?: Buffer;
  #summary?: Summary;

  constructor(
    /** The same id means the same HTML. */
    readonly id: string,
    private readonly load: () => Buffer,
    readonly traits: Traits,
  ) {}

  /** For HTML that did not come from Markdown, and so may hold anything. */
  static ofText(html: string): StoredHtml {
    return StoredHtml.of(sharedBytes(html.replaceAll(SUMMARY_MARK, '\uFFFD')));
  }

  static of(bytes: Buffer, id = digest(bytes)): StoredHtml {
    return new StoredHtml(id, () => bytes, [hasPlaceholders(bytes), null]);
  }

  /** The HTML, and after it the summary if one was made with it. */
  get record(): Buffer {
    return (this.#record ??= this.load());
  }

  get bytes(): Buffer {
    const end = this.record.indexOf(MARK);
    return end === -1 ? this.record : this.record.subarray(0, end);
  }

  get summary(): Summary {
    if (this.#summary) return this.#summary;
    const end = this.record.indexOf(MARK);
    return (this.#summary = readSummary(
      end === -1 ? sharedBytes(writeSummary(this.toString())) : this.record.subarray(end + 1),
    ));
  }

  get hasPlaceholders(): boolean {
    return this.traits[0];
  }

  get mayHaveLocalLinks(): boolean {
    return (this.traits[1] ??= LOCAL_LINK.test(this.bytes.toString('latin1')));
  }

  toString(): string {
    return this.bytes.toString();
  }
}
