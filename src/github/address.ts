export type Environment = Record<string, string | undefined>;

export interface GitHubServer {
  /** With no slash at the end. */
  serverUrl: string;
  apiUrl: string;
}

/** Where a repository is on GitHub. */
export interface GitHubAddress extends GitHubServer {
  /** `owner/name`. */
  repository: string;
}

export const REPOSITORY_NAME = /^\w[\w-]*\/(?!\.+$)[\w.-]+$/;

function serverAt(origin: string): GitHubServer {
  const { protocol, host } = new URL(origin);
  const hasApiHost = host === 'github.com' || host.endsWith('.ghe.com');
  const serverUrl = `${protocol}//${host}`;
  return { serverUrl, apiUrl: hasApiHost ? `https://api.${host}` : `${serverUrl}/api/v3` };
}

/** The server that the environment names, as a runner or the GitHub CLI's users do, or else github.com. */
export function defaultServer({ GITHUB_SERVER_URL, GITHUB_API_URL, GH_HOST }: Environment): GitHubServer {
  const named = [GITHUB_SERVER_URL, GH_HOST && `https://${GH_HOST}`].find((url) => url && URL.canParse(url));
  const server = serverAt(named ?? 'https://github.com');
  return named === GITHUB_SERVER_URL && named && GITHUB_API_URL
    ? { ...server, apiUrl: GITHUB_API_URL }
    : server;
}

/**
 * The repository that a git remote's URL names. Undefined unless its host is GitHub's or the environment's own,
 * so that a token never goes to some other service.
 */
export function parseRemoteUrl(remoteUrl: string, env: Environment): GitHubAddress | undefined {
  const written = remoteUrl.includes('://') ? remoteUrl : remoteUrl.replace(/^([^/:]+):\/?/, 'ssh://$1/');
  if (!URL.canParse(written)) return undefined;
  const url = new URL(written);
  const repository = url.pathname.replace(/^\/+|(\.git)?\/*$/g, '');
  if (!REPOSITORY_NAME.test(repository)) return undefined;

  const hostname = url.hostname.toLowerCase().replace(/^(ssh|www)\.(?=github\.com$)/, '');
  const named = defaultServer(env);
  const isNamed = url.protocol.startsWith('http')
    ? url.origin === named.serverUrl
    : hostname === new URL(named.serverUrl).hostname;
  if (isNamed) return { ...named, repository };
  const isGitHub = hostname === 'github.com' || hostname.endsWith('.ghe.com');
  return isGitHub ? { ...serverAt(`https://${hostname}`), repository } : undefined;
}

/** The repository's page, or one below it such as `settings/pages`. */
export function webUrl({ serverUrl, repository }: GitHubAddress, path?: string): string {
  return `${serverUrl}/${repository}${path ? `/${path}` : ''}`;
}
