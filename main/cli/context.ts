import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { YonderError } from '../../app/errors';
import { quoted } from '../../app/text/printable';
import { expandHome } from '../connectors/ssh/local-files';
import type { HostRequest } from '../host/actions';
import { dataFolder } from '../host/folders';
import type { Host, HostOptions } from '../host/host';
import type { LaunchOptions } from '../host/launch-options';
import { onInterrupt } from '../host/signals';
import { Terminal } from './terminal';

export interface GlobalOptions {
  json?: boolean;
  sshConfig?: string;
  plugin?: string[];
}

export interface CliRequest extends HostRequest {
  client: Terminal;
}

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function launchOptionsOf(command: Command, location?: string): LaunchOptions {
  const { sshConfig, plugin: plugins = [] } = command.optsWithGlobals<GlobalOptions>();
  for (const [noun, path] of [['ssh config', sshConfig], ...plugins.map((folder) => ['plug-in folder', folder])]) {
    if (path !== undefined && !existsSync(expandHome(path)))
      throw new YonderError('not-found', `The ${noun} ${quoted(path)} does not exist.`);
  }
  return { sshConfig, plugins, location };
}

export async function startHost(options: LaunchOptions & Pick<HostOptions, 'quit'>, json = false): Promise<Host> {
  // Help and wrong usage need neither.
  const [{ Host }, { BUILTINS }] = await Promise.all([import('../host/host'), import('../builtins')]);
  return Host.start({
    ...options,
    dataFolder: dataFolder(),
    builtins: BUILTINS,
    onOutput: (stream, text) => process[json ? 'stderr' : stream].write(text),
  });
}

function startUpWarnings(host: Host, named: string[]): string[] {
  const { problems, catalog } = host.explorer.state;
  const broken = catalog.plugins.filter(
    ({ origin, state }) => origin === 'user' && state !== 'disabled' && named.length > 0,
  );
  const errors = broken.flatMap((plugin) => plugin.problems).filter(({ severity }) => severity === 'error');
  return [
    ...problems,
    ...host.explorer.inventory.problems,
    ...errors.map(({ file, line, message }) => `${file}:${line}: ${message}`),
  ];
}

const LONGEST_CLEAN_UP_MS = 5000;

/** A cancelled call returns at once, while its plug-in may still need the links to undo its work. */
async function letPluginsCleanUp({ explorer, plugins }: Host): Promise<void> {
  await Promise.allSettled(explorer.state.catalog.plugins.map(({ id }) => plugins.finishWork(id, LONGEST_CLEAN_UP_MS)));
}

/** Runs one command on a host of its own. Shared profiles in reach are compared before and after. */
export async function withHost(command: Command, work: (request: CliRequest) => Promise<void>): Promise<void> {
  const { json = false } = command.optsWithGlobals<GlobalOptions>();
  const options = launchOptionsOf(command);
  const controller = new AbortController();
  onInterrupt(() => controller.abort());
  const client = new Terminal(json, controller.signal);
  const host = await startHost(options, json);
  host.client = client;
  try {
    await host.sharing.sync();
    for (const text of startUpWarnings(host, options.plugins ?? [])) client.say(text, 'warning');
    const before = host.store.workspace;
    await work({ host, client, signal: controller.signal });
    if (host.store.workspace !== before) await host.sharing.sync();
  } finally {
    if (controller.signal.aborted) await letPluginsCleanUp(host);
    await host.close();
  }
}
