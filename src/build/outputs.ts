import type { Output, Site } from './site.js';

export function textOutput(output: Omit<Output, 'read'>, render: () => string): Output {
  // Through a promise, so that a template's error rejects it and is not thrown.
  return { read: () => Promise.resolve().then(() => Buffer.from(render())), ...output };
}

/** Makes these outputs and keeps none, to throw what a build would. Assets and Talc's own files cannot fail so. */
export async function rehearse({ diagnostics }: Site, outputs: Iterable<Output>): Promise<void> {
  diagnostics.throwErrors();
  for (const output of outputs)
    if (output.kind !== 'asset' && output.source !== 'Talc')
      await diagnostics.attemptAsync(() => output.read());
  diagnostics.throwErrors();
}
