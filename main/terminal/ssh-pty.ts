import { abortable, onAbort } from '../../app/abort';
import { quoteForShell } from '../../app/commands/quote';
import type { TerminalSize } from '../../app/contract/terminal';
import { YonderError } from '../../app/errors';
import { commandLine, startCommand } from '../connectors/ssh/run-command';
import type { SshService } from '../connectors/ssh/ssh-service';
import type { Session } from '../connectors/ssh/transport/session-pool';
import { internalsOf } from '../connectors/ssh/transport/ssh2-internals';
import { type Pty, type PtyOptions, TERM } from './pty';

const SMALLEST_GRANT = 16 * 1024;

async function requestPty({ link, channel }: Session, { rows, columns }: TerminalSize): Promise<void> {
  const ask = (answer: (isGranted: boolean) => void): void => {
    channel._callbacks.push((failed) => answer(!failed));
    internalsOf(link.client)._protocol.pty(channel.outgoing.id, rows, columns, 0, 0, TERM, null, true);
  };
  if (channel.outgoing.state === 'open' && (await link.whileUp(() => new Promise(ask)))) return;
  throw new YonderError('denied', `${link.name} allows no terminal for this account (PermitTTY).`);
}

async function* granting({ link, channel }: Session, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let taken = 0;
  for await (const chunk of chunks) {
    yield chunk;
    taken += chunk.length;
    if (taken < SMALLEST_GRANT) continue;
    link.grant(channel, taken);
    taken = 0;
  }
}

function lineOf({ script, folder }: PtyOptions): string | undefined {
  if (script) return commandLine(`exec /bin/sh -c ${quoteForShell(script, 'posix')}`, undefined, 'posix');
  return folder && commandLine('cmd', folder, 'windows');
}

export async function openSshPty(service: SshService, options: PtyOptions): Promise<Pty> {
  const line = lineOf(options);
  const session = await service.openTerminalSession(options.signal);
  const { link, channel } = session;
  const isOpen = (): boolean => channel.outgoing.state === 'open';
  // dropbear keeps a closed channel's terminal for as long as the shell lives.
  onAbort(options.signal, () => isOpen() && internalsOf(link.client)._protocol.signal(channel.outgoing.id, 'HUP'));
  await abortable(requestPty(session, options.size), options.signal).catch((error: unknown) => {
    link.abandon(channel);
    throw error;
  });
  const { stdout, stderr, ended } = await startCommand(session, line, options.signal);
  stderr.on('data', (chunk: Buffer) => link.grant(channel, chunk.length));
  return {
    output: granting(session, stdout),
    write: (bytes) => isOpen() && channel.write(bytes),
    resize: ({ rows, columns }) =>
      isOpen() && internalsOf(link.client)._protocol.windowChange(channel.outgoing.id, rows, columns, 0, 0),
    ended,
  };
}
