// Rulesets and push protection, as a hook of the bare origin: they hold over file:// and over HTTP alike.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../project.js';

/** Push protection refuses any commit that holds this text. */
export const SECRET = 'example_secret_0123456789';

const rulesByOrigin = new Map();

const hookFor = ({ branch, code, pullRequest, linearHistory, secrets }) => `#!/bin/sh
refuse() {
  echo "$ref" >> refused
  if [ ${code} = GH006 ]; then echo "error: GH006: Protected branch update failed for $ref."
  else echo "error: GH013: Repository rule violations found for $ref."; fi
  echo; printf '%s\\n' "$@"; exit 1
}
while read -r old new ref; do
  case $new in *[!0]*) ;; *) continue ;; esac
  if ${secrets}; then
    for commit in $(git rev-list "$new" --not --all); do
      found=$(git grep -n ${SECRET} "$commit" | cut -d: -f2,3)
      [ -z "$found" ] || refuse '- GITHUB PUSH PROTECTION' '  —————————————————————' \\
        '    Resolve the following violations before pushing again' '' '    - Push cannot contain secrets' '' \\
        '      —— Example Token ———————' '       locations:' "         - commit: $commit" "           path: $found" '' \\
        '       (?) To push, remove secret from commit(s) or follow this URL to allow the secret.' \\
        '       https://example.org/unblock-secret/1'
    done
  fi
  [ "$ref" = refs/heads/${branch} ] && [ -z "$MAY_BYPASS_RULES" ] || continue
  set --
  if ${pullRequest}; then set -- '- Changes must be made through a pull request.'; fi
  if ${linearHistory} && [ -n "$(git rev-list --merges "$old..$new")" ]; then
    set -- "$@" '- This branch must not contain merge commits.'
  fi
  [ $# = 0 ] || refuse "$@"
done
`;

/**
 * Sets an origin's rules: any of `pullRequest`, `linearHistory` and `secrets`. `code: 'GH006'` makes them classic
 * branch protection. Each refusal adds a line to the origin's file `refused`.
 */
export function protect(origin, settings = { pullRequest: true }) {
  const off = { pullRequest: false, linearHistory: false, secrets: false };
  const rules = { branch: 'main', code: 'GH013', ...off, ...settings };
  rulesByOrigin.set(origin, rules);
  writeFiles(origin, { 'hooks/pre-receive': hookFor(rules) });
  chmodSync(join(origin, 'hooks/pre-receive'), 0o755);
}

export function rulesOf(origin, branch) {
  const rules = rulesByOrigin.get(origin);
  return rules?.branch === branch ? rules : {};
}
