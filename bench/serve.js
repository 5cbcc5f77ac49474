import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { median } from './measure.js';

let serial = 0;

/** Each saves a file with these words in it, and gives the page that is to show them. */
export const SAVES = {
  words(root, words) {
    appendFileSync(join(root, 'published/post-7.md'), `\n${words}\n`);
    return 'post-7.html';
  },
  newPost(root, words) {
    const slug = `new-${serial++}`;
    const head = `title: A new post\nslug: ${slug}\npublish_date: 2020-02-02`;
    writeFileSync(join(root, `published/${slug}.md`), `---\n${head}\n---\n\n${words}\n`);
    return `${slug}.html`;
  },
};

/** Milliseconds from a save to its new page being served. */
export async function measureServe({ root, command: [node, cli] }, save, runs) {
  const server = spawn(node, [cli, 'serve', '--port', '0'], {
    cwd: root,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  try {
    const [url] = /http:\S+/.exec(String(await once(server.stdout, 'data')));
    // An answer shows that the first plan is done.
    await (await fetch(url)).text();
    const times = [];
    for (let run = 0; run < runs; run++) {
      await setTimeout(500);
      const words = `Saved ${serial++} times`;
      const start = performance.now();
      const page = save(root, words);
      while (!(await (await fetch(url + page)).text()).includes(words)) {
        if (performance.now() - start > 10_000) throw new Error('The preview never showed the change');
      }
      times.push(performance.now() - start);
    }
    return median(times);
  } finally {
    server.kill();
  }
}
