import { loadConfig } from '../../config/load-config.js';
import { connect } from '../../workflow/connect/connect.js';
import type { Exit, Session } from '../session.js';

export interface ConnectFlags {
  public?: boolean;
  private?: boolean;
  force?: boolean;
}

export async function runConnect(
  { cwd, terminal, host }: Session,
  name: string | undefined,
  flags: ConnectFlags,
): Exit {
  const config = await loadConfig(cwd, terminal);
  const visibility = flags.public ? 'public' : flags.private ? 'private' : undefined;
  const result = await connect(
    { config, host, reporter: terminal },
    { name, visibility, force: flags.force },
  );
  const lines =
    result.manualSteps.length > 0
      ? [
          'There is no GitHub token, so nothing was done. Run gh auth login or set GH_TOKEN, and try again. Or, by hand:',
          ...result.manualSteps.map((step, index) => `  ${index + 1}. ${step}`),
        ]
      : [`Live at ${result.url}`];
  if (result.lacksGitLogin)
    terminal.info('Talc keeps no token. To give git one for later pushes, run: gh auth setup-git');
  terminal.result(result, lines, true);
}
