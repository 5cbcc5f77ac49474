import { simpleGit } from 'simple-git';
import { messageOf, TalcError } from '../diagnostics/problem.js';

export interface GitSettings {
  env: Record<string, string | undefined>;
  /** Config for Talc's own calls. It travels in the environment, never in a file or an argument list. */
  config?: [key: string, value: string][];
  /** A person is at the terminal, so git may ask for a password. */
  mayPrompt?: boolean;
  debug?(message: string): void;
}

export interface CallOptions {
  input?: string | Buffer;
  env?: Record<string, string>;
  /** Config that an old git may ignore without harm, so its version is not asked for. */
  preferences?: GitSettings['config'];
  /** Milliseconds of silence after which git is stopped. Such a call never asks for a password. */
  timeout?: number;
}

export interface GitResult {
  code: number;
  stdout: Buffer;
  stderr: string;
}

/** Set inside a hook, and wrong for any other directory or index. */
const POSITIONAL = /^GIT_(DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR|(GLOB|NOGLOB|ICASE)_PATHSPECS)$/;
const NO_PROMPTS = { GIT_TERMINAL_PROMPT: '0', GCM_INTERACTIVE: 'never' };
const FIXED = {
  GIT_LITERAL_PATHSPECS: '1',
  GIT_OPTIONAL_LOCKS: '0',
  LANGUAGE: 'en',
  LC_MESSAGES: 'C',
};

const REMEDIES: [RegExp, string][] = [
  [
    /who you are|empty ident|identity unknown/i,
    'Tell git who you are:\ngit config --global user.name "Your Name"\ngit config --global user.email you@example.org',
  ],
  [/\.lock': File exists/, 'If no git command is running, delete that .lock file and run Talc again.'],
  [/ENOENT/, 'Install git, or pass --no-git.'],
  [/failed to sign|signing/i, 'Talc signs because commit.gpgSign is set. Check that git commit can sign.'],
];

/** The first version that reads GIT_CONFIG_COUNT. An older one ignores Talc's config, the token too, in silence. */
const LOWEST_VERSION = { major: 2, minor: 31 };
const UNKNOWN_OPTION = 129;
/** What `git version` said, by the PATH on which git was found. */
const versions = new Map<string | undefined, Promise<GitResult>>();

/** The one way to git. */
export class Git {
  constructor(
    readonly directory: string,
    readonly settings: GitSettings,
  ) {}

  at(directory: string): Git {
    return new Git(directory, this.settings);
  }

  with({ env, config = [] }: Partial<GitSettings>): Git {
    const { settings } = this;
    return new Git(this.directory, {
      ...settings,
      env: { ...settings.env, ...env },
      config: [...(settings.config ?? []), ...config],
    });
  }

  /** Gives the exit code, whatever it is. */
  async attempt(args: string[], options: CallOptions = {}): Promise<GitResult> {
    if (this.settings.config?.length) await this.#refuseOldVersion();
    const result = await this.#spawn(args, options);
    if (result.code === UNKNOWN_OPTION) await this.#refuseOldVersion();
    return result;
  }

  async #refuseOldVersion(): Promise<void> {
    const { PATH } = this.settings.env;
    const asked = versions.get(PATH) ?? this.#spawn(['version'], {});
    versions.set(PATH, asked);
    const [version, major, minor] = /(\d+)\.(\d+)\S*/.exec((await asked).stdout.toString()) ?? [];
    const lowest = LOWEST_VERSION;
    if (Number(major) < lowest.major || (Number(major) === lowest.major && Number(minor) < lowest.minor)) {
      throw new TalcError({
        message: `git ${version} is too old: Talc needs ${lowest.major}.${lowest.minor} or later`,
        remedy: 'Install a newer git. In a container job, do that before actions/checkout.',
      });
    }
  }

  async #spawn(args: string[], { input, env: extra, preferences, timeout }: CallOptions): Promise<GitResult> {
    this.settings.debug?.(`git ${args.join(' ').replace(/\/\/[^/@\s]+@/g, '//')}`);
    const mayPrompt = this.settings.mayPrompt && !timeout;
    const env = { ...this.#environment(preferences), ...(!mayPrompt && NO_PROMPTS), ...extra };
    let result: GitResult | undefined;
    try {
      await simpleGit({
        baseDir: this.directory,
        // The guards are for programs that pass on a stranger's input. This environment is the user's own.
        allowEnvironment: Object.keys(env),
        allowConfig: ['*'],
        unsafe: { allowUnsafeConfigEnvCount: true },
        completion: { onClose: true, onExit: false },
        timeout: timeout ? { block: timeout } : undefined,
        input: () => input,
        errors(_, { exitCode, stdOut, stdErr }) {
          result = {
            code: exitCode ?? -1,
            stdout: Buffer.concat(stdOut),
            stderr: Buffer.concat(stdErr).toString(),
          };
          // simple-git would otherwise turn all of the output into a string, which a large blob does not fit.
          stdOut.length = 0;
          return undefined;
        },
      })
        .env(env)
        // simple-git waits 50 ms for more from a command that printed nothing. An empty chunk spares that.
        .outputHandler((_, stdout) => queueMicrotask(() => stdout.emit('data', Buffer.alloc(0))))
        .raw(args);
    } catch (error) {
      return { code: -1, stdout: Buffer.alloc(0), stderr: messageOf(error) };
    }
    return result ?? { code: -1, stdout: Buffer.alloc(0), stderr: '' };
  }

  async bytes(args: string[], options?: CallOptions): Promise<Buffer> {
    const result = await this.attempt(args, options);
    if (result.code !== 0) throw gitFailure(args, result);
    return result.stdout;
  }

  /** The output, less its last line end. */
  async run(args: string[], options?: CallOptions): Promise<string> {
    return (await this.bytes(args, options)).toString().replace(/\n$/, '');
  }

  /** For a question to which exit code 1 means "no". */
  async ask(args: string[]): Promise<string | undefined> {
    const result = await this.attempt(args);
    if (result.code === 0) return result.stdout.toString().trim();
    if (result.code === 1) return undefined;
    throw gitFailure(args, result);
  }

  #environment(preferences: GitSettings['config'] = []): Record<string, string> {
    const inherited = Object.entries(this.settings.env).filter(
      ([name, value]) => value !== undefined && !POSITIONAL.test(name),
    );
    const env: Record<string, string> = {
      ...(Object.fromEntries(inherited) as Record<string, string>),
      ...FIXED,
    };
    let count = Number(env.GIT_CONFIG_COUNT ?? 0);
    for (const [key, value] of [...(this.settings.config ?? []), ...preferences]) {
      env[`GIT_CONFIG_KEY_${count}`] = key;
      env[`GIT_CONFIG_VALUE_${count}`] = value;
      env.GIT_CONFIG_COUNT = String(++count);
    }
    return env;
  }
}

export function gitFailure(args: string[], { code, stderr }: GitResult): TalcError {
  const reason = /^(?:fatal|error): (.*)/im.exec(stderr)?.[1] ?? (stderr.trim() || `exit code ${code}`);
  const remedy =
    REMEDIES.find(([pattern]) => pattern.test(stderr))?.[1] ??
    'Put that right and run the command again; --debug shows each git call.';
  return new TalcError({ message: `git ${args[0]} failed: ${reason}`, remedy });
}
