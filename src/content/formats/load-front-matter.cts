// CommonJS, for a require that runs only when it is called: most sites never need a YAML parser, and starting
// this one takes longer than building fifty posts.
export = function loadFrontMatter(): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require('front-matter');
};
