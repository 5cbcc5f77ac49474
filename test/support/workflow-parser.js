import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** What GitHub's own parser finds wrong with each `{ content }`: a workflow, or with `kind: 'action'` an action.yml. */
export function workflowErrors(files) {
  const script = fileURLToPath(new URL('parse-with-github.js', import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, ['--no-warnings', script], {
      input: JSON.stringify(files),
      encoding: 'utf8',
    }),
  );
}
