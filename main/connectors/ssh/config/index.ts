import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { abortable } from '../../../../app/abort';
import type { Cancellable } from '../../../../app/api/types/common';
import { messageOf, YonderError } from '../../../../app/errors';
import { printable } from '../../../../app/text/printable';
import { expandHome, systemSshFolder, userSshFolder } from '../local-files';
import { startCommand, stopCommand } from '../local-shell';
import type { Destination } from './addresses';
import { ConfigFiles } from './config-files';
import { Evaluator } from './evaluate';
import { type HostSettings, toHostSettings } from './host-settings';
import type { Options } from './options';
import { isLiteral } from './patterns';
import { watchConfig } from './watch';

interface ConfiguredHost {
  alias: string;
  hostName: string;
  user?: string;
  port?: number;
}

/** A host, with what wins over the config. */
interface HostRequest extends Destination {
  identityFile?: string;
  jumps?: Destination[];
}

async function succeeds(command: string, signal: AbortSignal | undefined): Promise<boolean> {
  const child = startCommand(command, 'ignore');
  try {
    const [status] = await abortable(once(child, 'exit'), signal);
    return status === 0;
  } finally {
    stopCommand(child);
  }
}

/** The ssh config as OpenSSH reads it. Nothing is cached: every call reads the files. */
export class SshConfig {
  /**
   * Without `file`: ~/.ssh/config and then `systemFile`, either of which may be missing.
   * With it: that file alone, which must exist, as with `ssh -F`.
   */
  constructor(
    readonly file?: string,
    private readonly systemFile = join(systemSshFolder(), 'ssh_config'),
  ) {}

  /** The hosts that are named without wildcards, in file order. Runs no command. */
  async listHosts(): Promise<{ hosts: ConfiguredHost[]; problems: string[] }> {
    const { sections, problems } = this.readOrThrow();
    const evaluator = new Evaluator(sections);
    const conditions = new Set(sections.map(({ condition }) => condition));
    const hosts: ConfiguredHost[] = [];
    for (const alias of new Set([...conditions].flatMap((condition) => condition?.hosts?.filter(isLiteral) ?? []))) {
      try {
        const { hostName, options } = await evaluator.evaluate(alias, {});
        const { user, port } = options;
        hosts.push({ alias, hostName, ...(user && { user }), ...(port && { port }) });
      } catch (error) {
        hosts.push({ alias, hostName: alias });
        problems.push(`Host ${printable(alias)}: ${messageOf(error)}`);
      }
    }
    return { hosts, problems: [...new Set(problems)] };
  }

  /** Runs the commands of `Match exec`. Fails if a bad line applies to the host. */
  async resolve(request: HostRequest, { signal }: Cancellable = {}): Promise<HostSettings> {
    const { host, user, port, identityFile, jumps = [] } = request;
    const alias = host.trim();
    if (alias === '') throw new YonderError('invalid', 'The connection has no host.');
    if (port !== undefined && !(Number.isInteger(port) && port >= 1 && port <= 65535)) {
      throw new YonderError('invalid', `${port} is not a port from 1 to 65535.`);
    }
    const { sections, found } = this.readOrThrow();
    const evaluator = new Evaluator(sections);
    const given: Options = {
      user: user || undefined,
      port,
      proxies: jumps.length > 0 ? [{ keyword: 'proxycommand' }] : [],
    };
    const evaluation = await evaluator.evaluate(alias, given, (command) => succeeds(command, signal));
    if (evaluation.fault) throw new YonderError('invalid', evaluation.fault);
    const settings = toHostSettings(alias, evaluation, [...found], identityFile);
    return jumps.length > 0 ? { ...settings, jumps } : settings;
  }

  /** Calls back when the config or an included file changes, appears or goes. Returns the function that stops it. */
  watch(onChange: () => void): () => void {
    return watchConfig(() => this.read(), onChange);
  }

  private read(): ConfigFiles {
    const folder = userSshFolder();
    return new ConfigFiles(
      this.file === undefined
        ? [
            { path: join(folder, 'config'), folder },
            { path: this.systemFile, folder: resolve(this.systemFile, '..') },
          ]
        : [{ path: resolve(expandHome(this.file)), folder, required: true }],
    );
  }

  private readOrThrow(): ConfigFiles {
    const config = this.read();
    if (config.failure) throw config.failure;
    return config;
  }
}
