// What goes into the log. A message can repeat a password or a command line, so none is written whole.
import { toErrorData, YonderError } from '../../app/errors';
import type { LinkState } from '../../app/tree/state';
import type { Host } from '../host/host';
import { systemCode } from '../store/system-code';
import { runtimeFacts } from './about';
import type { Log } from './log';

/** The first sentence, without what it quotes or what follows a colon: that is where others' words stand. */
export function ownWords(message: string): string {
  return message.replace(/".*"/s, '"…"').replace(/(: |\.\s|\n).*$/s, '');
}

/** The code and, for a fault in the program, where it happened. */
export function describeError(error: unknown): string {
  const code = systemCode(error) ?? toErrorData(error).code;
  if (error instanceof YonderError || !(error instanceof Error)) return code;
  const frames = (error.stack ?? '').replace(error.message, '').match(/(?<=^ +)at .*:\d+\)?$/gm) ?? [];
  return [code, ...frames.slice(0, 6)].join(' ');
}

function followLinks(host: Host, log: Log): void {
  const known = new Map<string, LinkState['status']>();
  host.stateChanged.on(({ links = {} }) => {
    for (const connection of Object.keys(links)) {
      const { status, reason } = host.explorer.linkOf({ connection });
      if (status === (known.get(connection) ?? 'disconnected')) continue;
      known.set(connection, status);
      const name = host.explorer.connection(connection)?.name ?? connection;
      log.write(reason ? 'error' : 'info', `${name}: ${status}${reason ? ` (${ownWords(reason)})` : ''}`);
    }
  });
}

function followTransfers({ transfers }: Host, log: Log): void {
  let known = new Map<string, string>();
  transfers.onChange(() => {
    const now = new Map(transfers.state.transfers.map(({ id, status }) => [id, status]));
    for (const [id, status] of now) {
      if (status !== known.get(id)) log.write(status === 'failed' ? 'error' : 'info', `Transfer ${id}: ${status}`);
    }
    known = now;
  });
}

export function logEvents(host: Host, log: Log): void {
  const facts = runtimeFacts().map(({ label, value }) => `${label} ${value}`);
  log.write('info', `Started. ${facts.join(', ')}`);
  followLinks(host, log);
  followTransfers(host, log);
  host.plugins.onStopped((plugin) => log.write('info', `The plug-in ${plugin} has stopped`));
  process.on('uncaughtExceptionMonitor', (error) => log.write('error', `Uncaught: ${describeError(error)}`));
}
