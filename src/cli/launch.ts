import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import type { Reporter } from '../diagnostics/reporter.js';

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

export async function openInBrowser(url: string, reporter: Reporter): Promise<void> {
  const { BROWSER } = process.env;
  const [command = '', ...args] = BROWSER ? [BROWSER] : (OPENERS[process.platform] ?? ['xdg-open']);
  const browser = spawn(command, [...args, url], { stdio: 'ignore', detached: true });
  await once(browser, 'spawn').catch(() =>
    reporter.warn({ message: 'could not start a browser', remedy: `Open ${url} yourself, or set BROWSER.` }),
  );
}

export function openInEditor(file: string, reporter: Reporter): void {
  const editor = process.env.VISUAL || process.env.EDITOR;
  // The editor is a shell command, as it is to git. The file's name travels in a variable, and stays text.
  const variable = process.platform === 'win32' ? '"%TALC_FILE%"' : '"$TALC_FILE"';
  const status =
    editor &&
    spawnSync(`${editor} ${variable}`, {
      shell: true,
      stdio: 'inherit',
      env: { ...process.env, TALC_FILE: file },
    }).status;
  if (status !== 0)
    reporter.warn({
      message: editor ? `the editor "${editor}" failed` : 'no editor is set',
      remedy: `Set EDITOR, or open ${file} yourself.`,
    });
}
