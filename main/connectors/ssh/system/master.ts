import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { abortable, onAbort } from '../../../../app/abort';
import type { ConnectionInfo } from '../../../../app/api/types/connectors';
import { cancelled, YonderError } from '../../../../app/errors';
import { counted, printable } from '../../../../app/text/printable';
import type { Attempt } from '../attempt';
import type { HostSettings } from '../config/host-settings';
import { connectSeconds, PATIENT_SECONDS } from '../transport/establish';
import { linkLost, timedOut } from '../transport/failures';
import { Link, toMilliseconds } from '../transport/link';
import { type Askpass, serveAskpass } from './askpass';
import { masterArguments } from './client';
import { Conversation } from './conversation';
import { MasterListeners } from './master-listeners';
import { askMaster, MUX, runChannelsOverMux } from './mux';

/**
 * Runs ssh with a watcher beside it. When our end of standard input closes, even by a crash, the watcher
 * removes the folder and ends the process group: ssh, its jump hosts and proxies, and the askpass.
 */
const WATCHED = `exec 3<&0; (read -r _ <&3; rm -rf -- "$0"; kill 0) >/dev/null 2>&1 & exec ssh "$@" </dev/null 3<&-`;
/** A socket's whole path has about 100 bytes. */
const MAX_TEMP_PATH = 55;
const MAX_LINE = 2000;

function readLines(stream: Readable, onLine: (line: string) => void): void {
  let rest = '';
  stream.setEncoding('utf8').on('data', (text: string) => {
    const lines = (rest + text).split('\n');
    rest = lines.pop()?.slice(0, MAX_LINE) ?? '';
    for (const line of lines) onLine(line.slice(0, MAX_LINE).replace(/\r$/, ''));
  });
}

/** An ssh that logs in once and then serves every channel through its control socket. */
class Master {
  private readonly folder = mkdtempSync(join(tmpdir().length > MAX_TEMP_PATH ? '/tmp' : tmpdir(), 'yonder-ssh-'));
  readonly controlPath = join(this.folder, 'control');
  private readonly ending = new AbortController();
  /** Its reason is the error to report. */
  readonly ended = this.ending.signal;
  readonly conversation: Conversation;
  private askpass?: Askpass;
  private child?: ChildProcess;
  private timer?: NodeJS.Timeout;
  private questions = 0;
  private loggedIn = false;
  private silent = false;

  constructor(
    route: HostSettings[],
    private readonly attempt: Attempt,
  ) {
    // An open question goes away with ssh.
    this.conversation = new Conversation(route, { ...attempt, signal: this.ended });
  }

  /** Gives the control socket in proxy mode. */
  async logIn(args: string[]): Promise<Socket> {
    const askpass = await serveAskpass(this.folder, async (prompt) => {
      this.questions++;
      clearTimeout(this.timer);
      try {
        return await this.conversation.answer(prompt);
      } catch (error) {
        this.stop(error);
        return undefined;
      } finally {
        this.questions--;
        this.restartClock();
      }
    });
    this.askpass = askpass;
    try {
      if (this.ended.aborted) throw this.ended.reason;
      await abortable(new Promise<void>((resolve) => this.start(args, resolve)), this.ended);
    } finally {
      askpass.close();
    }
    const { type, socket } = await askMaster(this.controlPath, MUX.proxy);
    if (type === MUX.proxying) return socket;
    socket.destroy();
    throw new YonderError('unsupported', "The system's ssh does not share its connection.");
  }

  stop(reason: unknown): void {
    if (this.ended.aborted) return;
    this.ending.abort(reason);
    clearTimeout(this.timer);
    const { pid, exitCode, signalCode } = this.child ?? {};
    try {
      // At once, before ssh can take a question without an answer for an empty one.
      if (pid && exitCode === null && signalCode === null) process.kill(-pid, this.loggedIn ? 'SIGTERM' : 'SIGKILL');
    } catch {
      // It has ended by itself.
    }
    this.child?.stdin?.destroy();
    this.child?.stderr?.destroy();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  private start(args: string[], onLoggedIn: () => void): void {
    const { log } = this.conversation;
    const child = spawn('/bin/sh', ['-c', WATCHED, this.folder, ...args], {
      env: { ...process.env, ...this.askpass?.env },
      stdio: ['pipe', 'ignore', 'pipe'],
      detached: true,
    });
    this.child = child;
    child.on('error', (error) => this.stop(new YonderError('failed', `ssh could not be started (${error.message}).`)));
    child.stdin.on('error', () => {});
    // Node closes standard input when ssh exits, so the watcher ends whatever else holds standard error.
    child.on('close', () => this.stop(this.loggedIn ? this.lossReason() : log.explainEnd()));
    readLines(child.stderr, (line) => {
      this.silent ||= /^Timeout, server .* not responding/.test(line);
      if (this.loggedIn || this.ended.aborted) return;
      log.read(line);
      if (line.startsWith('ssh_askpass: exec(')) {
        const message = `ssh cannot ask you anything, as no program may run from ${printable(dirname(this.folder))}. Set TMPDIR to another folder.`;
        return this.stop(new YonderError('denied', message));
      }
      // With StrictHostKeyChecking no, ssh itself would go on.
      if (log.failure?.code === 'host-key') return this.stop(log.failure);
      this.loggedIn = line === 'debug1: Entering interactive session.' && existsSync(this.controlPath);
      this.restartClock();
      if (this.loggedIn) onLoggedIn();
    });
    this.restartClock();
  }

  private lossReason(): YonderError {
    const { serverAliveInterval, serverAliveCountMax } = this.conversation.log.host;
    const time = counted(serverAliveInterval * serverAliveCountMax, 'second');
    return linkLost(this.attempt.name, this.silent ? `it has not answered for ${time}` : undefined);
  }

  /** The clock only runs while the server is awaited. */
  private restartClock(): void {
    clearTimeout(this.timer);
    if (this.questions > 0 || this.loggedIn || this.ended.aborted) return;
    const { host, stage } = this.conversation.log;
    const seconds = stage === 'handshake' ? connectSeconds(host) : PATIENT_SECONDS;
    this.timer = setTimeout(() => this.stop(timedOut(host, seconds)), toMilliseconds(seconds));
  }
}

/** A link through the system's OpenSSH client, which reads the config, checks host keys and logs in by itself. */
export async function openSystemLink(
  connection: ConnectionInfo,
  route: HostSettings[],
  configFile: string | undefined,
  attempt: Attempt,
): Promise<Link> {
  const target = route.at(-1) as HostSettings;
  const master = new Master(route, attempt);
  const stopListening = onAbort(attempt.signal, () => master.stop(cancelled()));
  try {
    const socket = await master.logIn(masterArguments(connection, target, configFile, master.controlPath));
    const link = new Link(target, attempt.name, socket);
    link.listeners = new MasterListeners(master.controlPath, link.ended);
    // The socket closes a moment before ssh has said why, so the link waits for the end of ssh.
    socket.on('close', () => setTimeout(() => link.close(linkLost(attempt.name)), 1000).unref());
    runChannelsOverMux(link);
    onAbort(master.ended, () => link.close(master.ended.reason));
    onAbort(link.ended, () => master.stop(link.ended.reason));
    await master.conversation.settle();
    return link;
  } catch (error) {
    master.stop(error);
    await master.conversation.settle(master.ended.reason);
    throw master.ended.reason;
  } finally {
    stopListening();
  }
}
