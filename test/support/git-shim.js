import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { makeProject, read } from './project.js';

/**
 * A PATH on which `git` is the real one, wrapped in shell lines. They see `$GIT`, the arguments, and `$CALL`,
 * the number of this call.
 */
export function wrapGit({ before = '', after = '' }) {
  const real = execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim();
  const folder = makeProject({
    git: `#!/bin/sh
GIT='${real}'; HERE=\${0%/*}; CALL=1
set -C; until true 2>/dev/null > "$HERE/call-$CALL"; do CALL=$((CALL + 1)); done; set +C
echo "$*" >> "$HERE/log"
${before}
"$GIT" "$@"; CODE=$?
${after}
exit $CODE
`,
  });
  chmodSync(join(folder, 'git'), 0o755);
  return {
    env: { PATH: folder + delimiter + process.env.PATH },
    calls: () => (existsSync(join(folder, 'log')) ? read(folder, 'log').trimEnd().split('\n') : []),
  };
}

/** Runs shell lines in another clone just before the first push, or before every one. */
export function beforePush(clone, lines, { always = false } = {}) {
  const once = always ? '' : '&& mkdir "$HERE/raced" 2>/dev/null';
  return wrapGit({
    before: `if [ "$1" = push ] ${once}; then (cd '${clone}' && ${lines}) >/dev/null 2>&1 </dev/null; fi`,
  });
}
