import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { median } from './measure.js';
import { CLI } from './sites.js';

/** Milliseconds from saving a post to its new page being served. */
export async function measureServe(root, runs) {
  const server = spawn(process.execPath, [CLI, 'serve', '--port', '0'], {
    cwd: root,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  try {
    const [url] = /http:\S+/.exec(String(await once(server.stdout, 'data')));
    const times = [];
    for (let run = 0; run < runs; run++) {
      await setTimeout(500);
      const start = performance.now();
      appendFileSync(join(root, 'published/post-7.md'), `\nSaved ${run} times.\n`);
      while (!(await (await fetch(`${url}post-7.html`)).text()).includes(`Saved ${run} times`)) {
        if (performance.now() - start > 10_000) throw new Error('The preview never showed the change');
      }
      times.push(performance.now() - start);
    }
    return median(times);
  } finally {
    server.kill();
  }
}
