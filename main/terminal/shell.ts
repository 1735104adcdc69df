import { randomUUID } from 'node:crypto';
import { StringDecoder } from 'node:string_decoder';
import type { ConnectionInfo } from '../../app/api/types/connectors';
import type { Arguments, Part } from '../../app/contract/calls';
import { YonderError } from '../../app/errors';
import { needsHome, resolvePath } from '../../app/files/paths';
import { printable } from '../../app/text/printable';
import { LocalService } from '../connectors/local/local-service';
import { loadNameCodec, utf8Names } from '../connectors/names';
import { SshService } from '../connectors/ssh/ssh-service';
import { openConsole } from '../console/console';
import { shellOf } from '../host/remote';
import type { Call } from '../window/call';
import { inspectShell } from './inspect';
import { openLocalPty } from './local-pty';
import { LoginScript } from './login-script';
import { terminalsOf } from './open-terminals';
import type { Pty, PtyOptions } from './pty';
import { openSshPty } from './ssh-pty';

/** The window has a few such parts to draw at most, so what Ctrl+C stops is soon off the screen. */
const PART_BYTES = 8 * 1024;

export type ShellCall = Pick<Call<Part<'openTerminal'>>, 'host' | 'signal' | 'send'> & {
  client: Pick<Call['client'], 'ui'>;
};

interface Codec {
  /** What the charset can't hold becomes a question mark. */
  encode(text: string): Buffer;
  /** A character may be split between calls. */
  decoder: Pick<StringDecoder, 'write'>;
}

async function codecOf(charset: string | undefined): Promise<Codec> {
  if (!charset) return { encode: (text) => Buffer.from(text), decoder: new StringDecoder() };
  const { default: iconv } = await import('iconv-lite');
  return { encode: (text) => iconv.encode(text, charset), decoder: iconv.getDecoder(charset) };
}

async function pump(pty: Pty, { decoder }: Codec, show: (text: string) => Promise<void>): Promise<number> {
  for await (const bytes of pty.output) {
    for (let start = 0; start < bytes.length; start += PART_BYTES)
      await show(decoder.write(bytes.subarray(start, start + PART_BYTES)));
  }
  return pty.ended;
}

async function reach(connection: ConnectionInfo, typed: string | undefined, { host, client, signal }: ShellCall) {
  const { service, provider } = await host.session(connection.id).files(client.ui, signal, 'user');
  if (!(service instanceof SshService || service instanceof LocalService))
    throw new YonderError('unsupported', `${printable(connection.name)} is not a kind of host that has terminals.`);
  const folder = typed && resolvePath(typed, needsHome(typed) ? await provider.home({ signal }) : '/');
  const openPty = (options: PtyOptions): Promise<Pty> =>
    service instanceof SshService ? openSshPty(service, options) : openLocalPty(options);
  return { service, folder, openPty };
}

/** Runs a login shell as the user, even where the files are browsed as root, and gives its exit status. */
export async function runShell(request: Arguments<'openTerminal'>, call: ShellCall): Promise<number> {
  const { host, signal, send } = call;
  const { connection } = host.session(request.connection);
  const { service, folder, openPty } = await reach(connection, request.folder, call);
  const isPosix = shellOf(connection) === 'posix';
  const names = isPosix ? await loadNameCodec(connection.charset) : utf8Names;
  const charset = names === utf8Names ? undefined : connection.charset?.trim();
  const codec = await codecOf(charset);
  const login = new LoginScript();
  const script = login.text({
    folder: folder && utf8Names.decode(names.encode(folder)),
    isUtf8: !charset,
    greets: service instanceof SshService,
  });
  let { size } = request;
  let isUsed = false;
  let pty = await openPty(isPosix ? { script, size, signal } : { folder, size, signal });
  const terminal = randomUUID();
  terminalsOf(host).set(terminal, {
    name: connection.name,
    type(text, isBinary) {
      isUsed = true;
      pty.write(isBinary ? Buffer.from(text, 'latin1') : codec.encode(text));
    },
    resize(wanted) {
      size = wanted;
      pty.resize(size);
    },
    inspect: async () => (login.pid ? inspectShell(service, login.pid, names) : { jobs: [] }),
  });
  const feed = openConsole(host, { connection: connection.id, folder: folder || '~', name: 'Terminal' });
  const show = (text: string): Promise<void> => {
    login.read(text);
    feed.write(text);
    return send(text);
  };
  try {
    await send({ terminal });
    const status = await pump(pty, codec, show);
    if (login.pid || isUsed || folder || !isPosix) return status;
    // A restricted shell or an appliance runs no sh, but has a prompt of its own.
    pty = await openPty({ size, signal });
    await show('\x1bc');
    return await pump(pty, codec, show);
  } finally {
    terminalsOf(host).delete(terminal);
    void feed.close();
  }
}
