import type { Duplex } from 'node:stream';
import { onAbort } from '../../../../app/abort';
import { cancelled, fromErrorData, toErrorData, YonderError } from '../../../../app/errors';
import { printable, printableLines } from '../../../../app/text/printable';
import type { Attempt } from '../attempt';
import type { HostSettings } from '../config/host-settings';
import type { HostKeyCheck } from '../host-keys/host-key-check';
import { Login } from '../login/login';
import { type Reply, UserAuth } from '../login/user-auth';
import { STEP } from '../trace';
import { chooseAlgorithms, explainMismatch, NothingInCommon } from './algorithms';
import { addressOf, closedDuringLogin, explainSocketError, linkLost, timedOut, turnedAway } from './failures';
import { Link, toMilliseconds } from './link';
import { noteEncrypted } from './sockets';
import { internalsOf } from './ssh2-internals';

const CONNECT_SECONDS = 20;
/** For a wait in which a person may be busy elsewhere: a push message, or a proxy's login in the browser. */
export const PATIENT_SECONDS = 120;

export function connectSeconds({ connectTimeout, proxyCommand }: HostSettings): number {
  return connectTimeout || (proxyCommand ? PATIENT_SECONDS : CONNECT_SECONDS);
}

/** Takes a link from an open socket through key exchange and login. Its clock only runs while the server is awaited. */
class Establishment {
  private readonly attempt: Attempt;
  private timer?: NodeJS.Timeout;
  private lastOffer = '';
  private login?: Login;
  private done = false;

  constructor(
    private readonly link: Link,
    attempt: Attempt,
  ) {
    // An open question goes away with the link.
    this.attempt = { ...attempt, signal: link.ended };
    link.client.on('error', (error) => link.close(this.explain(error)));
    link.client.on('end', () => link.close(this.explain())).on('close', () => link.close(this.explain()));
  }

  async run(check: HostKeyCheck): Promise<void> {
    const { link, attempt } = this;
    try {
      const auth = await link.whileUp(() => this.exchangeKeys(check));
      await check.remember(attempt).catch((error: Error) => attempt.warn(error.message));
      const login = new Login(auth, link.host, attempt);
      this.login = login;
      await link.whileUp(() => login.run());
      this.login = undefined;
      this.done = true;
      noteEncrypted(link.socket);
      link.startKeepalive();
    } catch (error) {
      await this.login?.settle(error);
      throw error;
    } finally {
      clearTimeout(this.timer);
    }
  }

  private startClock(seconds: number): void {
    clearTimeout(this.timer);
    if (this.link.ended.aborted) return;
    this.timer = setTimeout(() => this.link.close(timedOut(this.link.host, seconds)), toMilliseconds(seconds));
  }

  private awaitReply(send: () => Promise<Reply>): Promise<Reply> {
    this.startClock(PATIENT_SECONDS);
    return this.link.whileUp(send).finally(() => clearTimeout(this.timer));
  }

  private exchangeKeys(check: HostKeyCheck): Promise<UserAuth> {
    const { link } = this;
    const { client, host } = link;
    const { report, warn } = this.attempt;
    let trusted: Buffer | undefined;
    let whyTrusted = '';
    // ssh2 takes any return value but false as consent, so this must return nothing.
    const hostVerifier = (key: Buffer, decide: (trust: boolean) => void): void => {
      if (trusted) {
        if (trusted.equals(key)) decide(true);
        else link.close(new YonderError('host-key', `${link.name} showed another host key in mid-connection.`));
        return;
      }
      clearTimeout(this.timer);
      const { kex, sc } = internalsOf(client)._protocol._kex.negotiated;
      report(STEP.keyExchange, 'ok', `${kex}, with the cipher ${sc.cipher}.`);
      link
        .whileUp(() => check.verify(key, this.attempt))
        .then((why) => {
          whyTrusted = why;
          trusted = Buffer.from(key);
          this.startClock(connectSeconds(host));
          decide(true);
        })
        .catch((error: unknown) => link.close(fromErrorData(toErrorData(error))));
    };
    client.connect({
      sock: link.socket,
      username: host.user,
      agent: host.forwardedAgent,
      algorithms: chooseAlgorithms(host, check.knownTypes),
      readyTimeout: 0,
      strictVendor: false,
      hostVerifier,
      // Only the log tells what the server offered.
      debug: (line) => {
        if (line.startsWith('Handshake: (remote)')) this.lastOffer = line.split(': ').at(-1) ?? '';
        else if (line.startsWith('Remote ident: ')) {
          report(STEP.connection, 'ok', `${addressOf(host)} answers as ${printable(line.slice(14, 200))}.`);
        }
      },
    });
    // The server names its signature algorithms before the host key is decided on.
    const auth = new UserAuth(
      client,
      host.user,
      (send) => this.awaitReply(send),
      (text) => warn(`${link.name} says: ${printableLines(text)}`),
    );
    this.startClock(connectSeconds(host));
    return new Promise((resolve) => {
      client.once('handshake', () => {
        clearTimeout(this.timer);
        internalsOf(client)._protocol._debug = undefined;
        if (!trusted) return link.close(new YonderError('host-key', `${link.name} showed no host key.`));
        report(STEP.hostKey, 'ok', whyTrusted);
        resolve(auth);
      });
    });
  }

  private explain(error?: Error): YonderError {
    const { name, host } = this.link;
    const said = printable(error?.message.slice(0, 300).replace(/\.$/, '') ?? '');
    const hungUp = !error || 'syscall' in error || said === 'Connection lost before handshake';
    if (this.done) return linkLost(name, hungUp ? undefined : said);
    if (error instanceof YonderError) return error;
    if (this.login) return hungUp ? closedDuringLogin(name) : this.login.record.endedByServer(said);
    const explained = error && (explainSocketError(host, error) ?? explainMismatch(name, said, this.lastOffer));
    if (explained) return explained;
    if (hungUp) return turnedAway(host);
    return new YonderError('protocol', `The SSH handshake with ${addressOf(host)} failed: ${said}.`);
  }
}

/** A link that is logged in. The socket is destroyed on failure. */
export async function establish(
  host: HostSettings,
  check: HostKeyCheck,
  socket: Duplex,
  attempt: Attempt,
): Promise<Link> {
  const link = new Link(host, attempt.name, socket);
  const stopListening = onAbort(attempt.signal, () => link.close(cancelled()));
  try {
    await new Establishment(link, attempt).run(check);
    return link;
  } catch (error) {
    link.close();
    if (error instanceof NothingInCommon)
      await attempt.handOver('The built-in client lacks the algorithms that are asked for.');
    throw error;
  } finally {
    stopListening();
  }
}
