import { setTimeout } from 'node:timers/promises';
import { CLI, NODE, start } from './run.js';

const running = [];

afterEach(() => Promise.all(running.splice(0).map(({ child, done }) => (child.kill(), done))));

/** Tries until the assertions hold. The bound is there to end a broken test, not to time a working one. */
export async function eventually(attempt) {
  for (let tries = 1; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (tries === 1200) throw error;
      await setTimeout(25);
    }
  }
}

export async function startPreview(root, port = '0', ...flags) {
  const server = start(NODE, [CLI, 'serve', '--port', port, ...flags], { cwd: root });
  running.push(server);
  const url = await eventually(() => /http:\S+/.exec(server.output.stdout)[0]);
  return { url, page: async (path) => (await fetch(url + path)).text() };
}
