import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** What GitHub's own parser finds wrong with a workflow, or with an `action.yml`. */
export function workflowErrors(content, kind = 'workflow') {
  const script = fileURLToPath(new URL('parse-with-github.js', import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, ['--no-warnings', script, kind], { input: content, encoding: 'utf8' }),
  );
}
