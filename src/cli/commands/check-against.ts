import { resolve } from 'node:path';
import { loadSite, refuseNoSite } from '../../build/build-site.js';
import { loadConfig } from '../../config/load-config.js';
import { count } from '../../diagnostics/reporter.js';
import { aliasEdits, describeLost, findLostAddresses } from '../../workflow/adopt/check-against.js';
import type { LostAddress } from '../../workflow/adopt/compare-addresses.js';
import { isUrl, readOldAddresses } from '../../workflow/adopt/read-old-addresses.js';
import { applyEdits } from '../../workflow/apply/apply-edits.js';
import type { Exit, Session } from '../session.js';
import type { CheckFlags } from './check.js';

export async function runCheckAgainst(
  { cwd, terminal, host }: Session,
  source: string,
  { strict, drafts, cache, fix }: CheckFlags,
): Exit {
  const config = await loadConfig(cwd, terminal);
  refuseNoSite(config);
  const old = await readOldAddresses(isUrl(source) ? source : resolve(cwd, source));
  const compare = async () => {
    const site = await loadSite(config, { drafts, cache, reporter: terminal, git: host.git });
    site.diagnostics.throwErrors();
    return { site, lost: findLostAddresses(site, old) };
  };

  const before = await compare();
  const edits = fix ? aliasEdits(before.site, before.lost) : new Map<string, Buffer>();
  applyEdits(config.root, edits);
  // Compared again, so that only an alias that really redirects counts as fixed.
  const { lost } = edits.size > 0 ? await compare() : before;
  const stillLost = new Set(lost.map(({ address }) => address));
  const fixed = before.lost
    .filter(({ address }) => !stillLost.has(address))
    .map(({ address, likely, certain }) => ({ address, now: likely, file: certain?.metadataPath }));

  const isError = ({ kind }: LostAddress): boolean => kind === 'page' || kind === 'feed';
  const errors = lost.filter(isError).map(describeLost);
  const warnings = lost.filter((each) => !isError(each)).map(describeLost);
  for (const problem of errors) terminal.problem('error', problem);
  for (const problem of warnings) terminal.problem('warning', problem);
  const missing = lost.map(({ address, likely, certain }) => ({
    address,
    likely,
    isCertain: certain !== undefined,
  }));
  const kept = old.length - lost.length;
  terminal.result({ errors, warnings, addresses: old.length, kept, missing, fixed }, [
    ...fixed.map(({ address, file }) => `Added the alias ${address} to ${file}`),
    `${kept} of ${old.length} old addresses are served or redirected: ${count(errors.length, 'error')}, ${count(warnings.length, 'warning')}`,
  ]);
  return errors.length > 0 || (strict && warnings.length > 0) ? 1 : 0;
}
