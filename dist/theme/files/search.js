// The search page. Talc writes the index, and the code that reads it, to search/; both load at the first keystroke.
(() => {
  // Each result is a download, so the first page is short, and a search waits for a pause in the typing.
  const FIRST_RESULTS = 6;
  const MORE_RESULTS = 12;
  const PAUSE_MS = 200;

  const form = document.querySelector('form[role=search]');
  const input = form.elements.q;
  const status = form.querySelector('[role=status]');
  const results = document.getElementById('results');
  let engine;
  let timer;
  /** The newest search. An older one that finishes late is dropped. */
  let current;

  function element(name, properties, ...children) {
    const made = Object.assign(document.createElement(name), properties);
    made.append(...children);
    return made;
  }

  function load(address) {
    return new Promise((resolve, reject) => {
      const script = element('script', { src: `${form.dataset.root}search/${address}` });
      script.onload = () => resolve(script.data);
      script.onerror = () => reject(new Error(`Cannot load ${script.src}`));
      document.head.append(script);
    });
  }

  function openEngine() {
    engine ??= load('engine.js').then(
      (start) => start(load),
      (error) => {
        engine = undefined;
        throw error;
      },
    );
    return engine;
  }

  function marked(pieces) {
    return pieces.map((piece, index) => (index % 2 === 1 ? element('mark', {}, piece) : piece));
  }

  function teaser(passage, query, highlighter) {
    const { url, title, date, language, direction } = passage;
    const link = element('a', { href: form.dataset.root + url }, ...marked(highlighter.mark(title, query)));
    return element(
      'article',
      { className: 'teaser', ...(language && { lang: language, dir: direction }) },
      element('h2', {}, link),
      element('p', {}, ...marked(highlighter.snippet(passage, query))),
      date ? element('p', { className: 'meta' }, date) : '',
    );
  }

  function describeCount({ hits, isComplete }, words) {
    if (!isComplete) return `${words.found} ${hits.length}+`;
    const category = new Intl.PluralRules(words.language).select(hits.length);
    return (words.results[category] ?? words.results.other).replace('{n}', hits.length);
  }

  /** Adds the best results that a search has not shown yet, and gives their elements. */
  async function showResults(search, count) {
    const { searcher, highlighter, words } = await openEngine();
    const isFirst = search.shown.size === 0;
    search.width = isFirst ? searcher.usualWidth : 4 * search.width;
    const ranking = await searcher.search(search.query, search.width);
    if (search !== current) return [];
    const unseen = ranking.hits.filter(({ post }) => !search.shown.has(post));
    const hits = unseen.slice(0, count);
    const passages = await Promise.all(hits.map((hit) => searcher.passageOf(hit)));
    if (search !== current) return [];

    for (const { post } of hits) search.shown.add(post);
    const teasers = passages.map((passage) => teaser(passage, search.query, highlighter));
    if (isFirst) results.replaceChildren();
    results.querySelector('button')?.remove();
    results.append(...teasers);
    if (unseen.length > count || !ranking.isComplete)
      results.append(element('button', { type: 'button', onclick: showMore }, words.more));
    status.textContent = describeCount(ranking, words);
    results.ariaBusy = null;
    return teasers;
  }

  function showFailure(error) {
    status.textContent = form.dataset.failed ?? error.message;
    results.ariaBusy = null;
    throw error;
  }

  async function showMore() {
    const search = current;
    if (!search || search.isLoading) return;
    search.isLoading = true;
    const [first] = await showResults(search, MORE_RESULTS)
      .catch(showFailure)
      .finally(() => (search.isLoading = false));
    if (search === current) (first?.querySelector('a') ?? stops().at(-1)).focus();
  }

  async function startSearch() {
    clearTimeout(timer);
    const query = input.value.trim();
    current = query ? { query, shown: new Set() } : undefined;
    // So that Back returns to the results.
    history.replaceState(null, '', query ? `?q=${encodeURIComponent(query)}` : location.pathname);
    if (current) return showResults(current, FIRST_RESULTS).catch(showFailure);
    status.textContent = '';
    results.ariaBusy = null;
    results.replaceChildren();
    return [];
  }

  /** What the arrow keys move between. */
  function stops() {
    return [input, ...results.querySelectorAll('a, button')];
  }

  input.addEventListener('input', () => {
    clearTimeout(timer);
    current = undefined;
    results.ariaBusy = 'true';
    timer = setTimeout(startSearch, PAUSE_MS);
    openEngine()
      .then(({ searcher }) => searcher.manifest())
      .catch(showFailure);
  });
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    const [first] = await startSearch();
    first?.querySelector('a').focus();
  });
  document.addEventListener('keydown', (event) => {
    const all = stops();
    const at = all.indexOf(document.activeElement);
    if (at === -1 || event.isComposing || event.altKey || event.ctrlKey || event.metaKey) return;
    const target = { ArrowDown: all[at + 1], ArrowUp: all[at - 1], Escape: at > 0 && input }[event.key];
    if (!target) return;
    event.preventDefault();
    target.focus();
  });
  input.value = new URLSearchParams(location.search).get('q') ?? input.value;
  if (input.value) startSearch();
})();
