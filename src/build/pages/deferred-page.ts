// Posts are most of a site's bytes. A page is therefore rendered with a slot where a post's HTML goes, which
// shows whether the page has changed without that HTML being decoded, encoded or compared.
import { digest } from '../../fs/digest.js';
import { applyEdits, type Edit } from '../../html/read-html.js';
import { Html } from '../../template/values.js';
import type { Body } from '../render/body.js';
import type { Output } from '../site.js';

const SLOT = '\0talc-slot\0';

interface DeferredPage {
  text: string;
  slots: BodyHtml[];
}

/** The slots of the page that is being rendered. Rendering is synchronous, so there is only ever one. */
let openSlots: BodyHtml[] | undefined;

/** The writer asks for a page's key and then at once for its bytes, so the last page is all that is kept. */
let last: { render: () => string; page: DeferredPage } | undefined;

/** A post's HTML, with its links rewritten for one page. */
export class BodyHtml extends Html {
  constructor(
    private readonly body: Body,
    private readonly edits: Edit[],
  ) {
    super('');
  }

  override get html(): string {
    return applyEdits(this.body.html, this.edits);
  }

  override get printed(): string {
    // A page with a formula is searched for it, to be given the stylesheet.
    if (!openSlots || this.body.summary.hasMath) return this.html;
    openSlots.push(this);
    return SLOT;
  }

  /** Differs whenever the HTML does. */
  get key(): string {
    return this.body.id + JSON.stringify(this.edits);
  }

  get bytes(): Buffer {
    return this.edits.length === 0 ? this.body.htmlBytes : Buffer.from(this.html);
  }
}

/** Differs whenever the HTML does, and is made without reading a post's HTML. */
export function keyOfHtml(html: Html): string {
  return html instanceof BodyHtml ? html.key : html.html;
}

export function pageOutput(output: Omit<Output, 'read' | 'key'>, render: () => string): Output {
  return {
    key() {
      const page = renderWithSlots(render);
      last = { render, page };
      return digest([page.text, ...page.slots.map(({ key }) => key)].join(SLOT));
    },
    read: () =>
      new Promise((resolve) => {
        const page = last?.render === render ? last.page : renderWithSlots(render);
        last = undefined;
        resolve(fillSlots(page) ?? Buffer.from(render()));
      }),
    ...output,
  };
}

function renderWithSlots(render: () => string): DeferredPage {
  const slots: BodyHtml[] = [];
  openSlots = slots;
  try {
    return { text: render(), slots };
  } finally {
    openSlots = undefined;
  }
}

/** Undefined if the page's own text holds what looks like a slot. */
function fillSlots({ text, slots }: DeferredPage): Buffer | undefined {
  const parts = text.split(SLOT);
  if (parts.length !== slots.length + 1) return undefined;
  const bodies = slots.map(({ bytes }) => bytes);
  let size = Buffer.byteLength(text) - slots.length * SLOT.length;
  for (const body of bodies) size += body.length;
  const page = Buffer.allocUnsafe(size);
  let end = 0;
  for (const [index, part] of parts.entries()) {
    end += page.write(part, end);
    end += bodies[index]?.copy(page, end) ?? 0;
  }
  return page;
}
