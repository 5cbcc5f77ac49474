// Every speed trick, with the plain code that would stand in its place. In the compiled `module`, the function that
// starts with `head` runs `plain` first. `work` is a key of WORK in tricks.js.
export const TRICKS = [
  {
    name: 'All threads read and render a first build',
    module: 'build/warm-cache/warm-cache',
    head: 'function isWorthIt({ config, cache }, sources) {',
    plain: 'return false',
    work: 'cold',
  },
  {
    name: 'A worker writes the files',
    module: 'build/file-writer/file-writer',
    head: 'async write(path, bytes) {',
    plain: 'return this.#keepStamps([{ path, bytes }], writeFiles(this.root, [{ path, bytes }]))',
    work: 'coldTheme',
  },
  {
    name: 'V8 is tuned for a short run',
    module: 'threads/tune-engine',
    head: 'function tuneEngine(program) {',
    plain: 'return undefined',
    work: 'cold',
  },
  {
    name: 'An untouched post is not opened',
    module: 'build/post-files/post-files',
    head: '#parse(source, warn, justRead) {',
    plain: 'return parseFile(this.build.files, source, warn)',
    work: 'edit',
  },
  {
    name: 'A body stays on disk until a page needs it',
    module: 'build/cache/cache',
    head: 'getLater(kind, key) {',
    plain: 'return ((value) => value && (() => value))(this.get(kind, key))',
    work: 'edit',
  },
  {
    name: 'A page is compared without its bodies',
    module: 'build/pages/deferred-page',
    head: 'function pageOutput(output, render) {',
    plain: 'return { read: async () => Buffer.from(render()), ...output }',
    work: 'edit',
  },
  {
    name: 'A themed page with the same inputs is skipped',
    module: 'build/pages/page-inputs',
    head: 'withCachedKey(page, { sourceText }) {',
    plain: 'return page',
    work: 'editTheme',
  },
  {
    name: 'The search index starts from the last one',
    module: 'search/reuse-terms',
    head: 'function mergeWithStore(posts, store) {',
    plain: 'return mergeTerms(posts)',
    work: 'editTheme',
  },
  {
    name: 'A preview keeps what the other posts had',
    module: 'build/replan/replan-site',
    head: 'function replanSite(config, files, previous, changed) {',
    plain: 'return undefined',
    work: 'previewEdit',
  },
  {
    name: 'A preview looks only at files that have changed',
    module: 'preview/watched-files',
    head: 'view() {',
    plain: 'return diskFiles(this.#root)',
    work: 'previewNewPost',
  },
];
