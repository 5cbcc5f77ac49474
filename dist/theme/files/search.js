// Searches the index that Talc writes to search/index-1.js and on. It is loaded at the first keystroke.
(() => {
  const MAX_RESULTS = 50;
  const form = document.querySelector('form[role=search]');
  const input = form.elements.q;
  const posts = [];
  let isRequested = false;

  // Folds case and Latin accents a character at a time, so that offsets still fit the original text.
  const fold = (text) =>
    text
      .replace(/[\u00c0-\u024f\u1e00-\u1eff\uff01-\uff5e]/g, (letter) => letter.normalize('NFKD')[0])
      .toLowerCase();

  function element(name, properties, ...children) {
    const made = Object.assign(document.createElement(name), properties);
    made.append(...children);
    return made;
  }

  function request(part) {
    isRequested = true;
    document.head.append(element('script', { src: `${form.dataset.root}search/index-${part}.js` }));
  }

  window.talcSearch = ({ part, parts, posts: arrived }) => {
    for (const post of arrived)
      posts.push({ ...post, fields: [post.title, post.tags.join(' '), post.text].map(fold) });
    if (part < parts) request(part + 1);
    search();
  };

  /** Every word has to be there. One in the title counts most, then one in the tags. */
  function score({ fields }, words) {
    const places = words.map((word) => fields.findIndex((field) => field.includes(word)));
    return places.includes(-1) ? 0 : places.reduce((sum, place) => sum + [9, 3, 1][place], 0);
  }

  function snippet({ text, fields }, words) {
    const word = words.find((each) => fields[2].includes(each)) ?? '';
    const at = fields[2].indexOf(word);
    const before = at > 70 ? `…${text.slice(at - 70, at).replace(/^\S{0,20} /, '')}` : text.slice(0, at);
    const rest = text.slice(at + word.length);
    const after = rest.length > 110 ? `${rest.slice(0, 110).replace(/ \S{0,20}$/, '')}…` : rest;
    return [before, word && element('mark', {}, text.slice(at, at + word.length)), after];
  }

  function search() {
    const words = fold(input.value.normalize()).split(/\s+/).filter(Boolean);
    if (words.length > 0 && !isRequested) request(1);
    const found = posts
      .map((post) => ({ post, points: score(post, words) }))
      .filter(({ points }) => points > 0);
    found.sort((a, b) => b.points - a.points);
    form.querySelector('[role=status]').textContent =
      words.length > 0 && posts.length > 0 ? `${form.dataset.found} ${found.length}` : '';
    const teaser = ({ post }) => {
      const title = element('h2', {}, element('a', { href: form.dataset.root + post.url }, post.title));
      return element('article', { className: 'teaser' }, title, element('p', {}, ...snippet(post, words)));
    };
    document.getElementById('results').replaceChildren(...found.slice(0, MAX_RESULTS).map(teaser));
  }

  input.addEventListener('input', () => {
    search();
    // So that Back returns to the results.
    history.replaceState(null, '', `?q=${encodeURIComponent(input.value)}`);
  });
  form.addEventListener('submit', (event) => event.preventDefault());
  input.value = new URLSearchParams(location.search).get('q') ?? input.value;
  search();
})();
