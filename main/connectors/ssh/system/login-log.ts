import { YonderError } from '../../../../app/errors';
import { printable } from '../../../../app/text/printable';
import type { Attempt } from '../attempt';
import type { HostSettings } from '../config/host-settings';
import { keyAt } from '../host-keys/known-hosts';
import { changedKey, describeKey, forbiddenKey, revokedKey, type ShownKey, unaskedKey } from '../host-keys/trust';
import { fingerprint } from '../keys/wire';
import { LoginRecord } from '../login/record';
import { methodStep, STEP, stepAt } from '../trace';
import { explainMismatch } from '../transport/algorithms';
import { addressOf, closedDuringLogin, explainSocketError, notForwarded, turnedAway } from '../transport/failures';

const SOCKET_CODES: Record<string, string> = {
  'Connection refused': 'ECONNREFUSED',
  'Connection timed out': 'ETIMEDOUT',
  'Operation timed out': 'ETIMEDOUT',
  'No route to host': 'EHOSTUNREACH',
  'Network is unreachable': 'ENETUNREACH',
};

/** `method` is empty where the log does not tell. */
type OnVerdict = (accepted: boolean, method: string) => void;

/**
 * Follows a login through what `ssh -v` prints, hop by hop. A server's banner can forge any of those lines,
 * so they only word reports and errors, and never choose who gets a secret.
 */
export class LoginLog {
  record: LoginRecord;
  stage: 'handshake' | 'login' = 'handshake';
  key: ShownKey = { type: '', fingerprint: '' };
  /** The first reason that ssh gave for stopping. */
  failure?: YonderError;
  private hop = 0;
  private kex = '';
  private keyPlace = '';
  private method = '';
  /** What waits for the server's verdict. */
  private subject?: string;
  private lastWords: string[] = [];

  constructor(
    private readonly route: HostSettings[],
    private readonly attempt: Attempt,
    private readonly onVerdict: OnVerdict,
  ) {
    this.record = new LoginRecord(this.host.user, this.name);
  }

  get host(): HostSettings {
    return this.route[this.hop] as HostSettings;
  }

  get name(): string {
    return this.hop === this.route.length - 1 ? this.attempt.name : printable(this.host.alias);
  }

  read(line: string): void {
    const debug = /^debug\d: (.*)/s.exec(line)?.[1];
    if (debug === undefined) {
      if (line.trim() !== '') this.lastWords = [...this.lastWords.slice(-2), printable(line.slice(0, 300))];
      this.readVerdict(line);
      this.failure ??= this.readHostKeyFailure(line) ?? this.readFailure(line);
    } else if (this.stage === 'handshake') this.readHandshake(debug);
    else this.readLogin(debug);
  }

  /** An answer is on its way to the server. */
  answered(): void {
    this.subject = this.method === 'password' ? 'The password' : 'The answer';
    if (this.method !== '') this.record.tried(this.method);
  }

  /** For an ssh that has ended without logging in. */
  explainEnd(): YonderError {
    if (this.failure) return this.failure;
    const said = this.lastWords.join(' ');
    const { proxyCommand } = this.host;
    if (!/Connection (closed|reset|to .* (closed|timed out))|Broken pipe/.test(said)) {
      return new YonderError(
        'failed',
        `The system's ssh could not connect to ${this.name}. It said: ${said || 'nothing.'}`,
      );
    }
    if (this.stage === 'login') return closedDuringLogin(this.name);
    if (!proxyCommand) return turnedAway(this.host);
    const code = /not found|No such file/.test(said) ? 'invalid' : 'unreachable';
    return new YonderError(code, `The ProxyCommand of ${this.name} ended. It said: ${said}`);
  }

  private report(name: string, outcome: 'ok' | 'failed', detail: string): void {
    this.attempt.report(stepAt(this.route, this.hop, name), outcome, printable(detail));
  }

  private readHandshake(line: string): void {
    const software = /^Remote protocol version \S+, remote software version (.*)/.exec(line)?.[1];
    if (software) {
      // An ssh in a ProxyCommand logs nothing, but it has got through.
      this.onVerdict(true, '');
      this.report(STEP.connection, 'ok', `${addressOf(this.host)} answers as '${software}'.`);
    }
    this.kex = /^kex: algorithm: (\S+)/.exec(line)?.[1] ?? this.kex;
    const cipher = /^kex: server->client cipher: (\S+)/.exec(line)?.[1];
    if (cipher) this.report(STEP.keyExchange, 'ok', `${this.kex}, with the cipher ${cipher}.`);
    const [, type, shown] = /^Server host (?:key|certificate): (\S+) ([^\s,]+)/.exec(line) ?? [];
    if (type && shown) this.key = { type: printable(type), fingerprint: printable(shown) };
    const [, authority, file, number] = /^Found (CA )?key in (.*):(\d+)$/.exec(line) ?? [];
    if (file) this.keyPlace = `${authority ? 'signed by the authority ' : ''}in ${file}, line ${number}`;
    if (line !== 'SSH2_MSG_NEWKEYS received') return;
    this.report(STEP.hostKey, 'ok', `${describeKey(this.key)} is ${this.keyPlace || 'new, and was trusted'}.`);
    this.stage = 'login';
    this.keyPlace = '';
  }

  private readLogin(line: string): void {
    const method = /^Next authentication method: (\S+)/.exec(line)?.[1];
    if (method) [this.method, this.subject] = [method, undefined];
    const key = /^(?:Offering public key|Trying private key): (.*?)(?: explicit)?(?: agent)?$/.exec(line)?.[1];
    if (key) this.subject = `The key ${key}`;
    if (line.startsWith('Offering public key')) this.record.tried('publickey');
    const offered = /^Authentications that can continue: (\S*)/.exec(line)?.[1];
    if (offered === undefined) return;
    this.record.offered = offered.split(',');
    if (this.subject) this.conclude(false, this.method, 'was refused');
  }

  private readVerdict(line: string): void {
    const [, whole, method] = /^Authenticated (to .* )?using "([\w@.-]+)"/.exec(line) ?? [];
    if (!method || this.stage !== 'login') return;
    this.conclude(true, method, whole ? 'was accepted' : 'was accepted as one step of several');
    if (!whole) {
      this.record.note('It accepted one step and asks for another.');
      return;
    }
    this.report(STEP.login, 'ok', `Logged in as ${this.host.user}.`);
    if (this.hop === this.route.length - 1) return;
    this.hop++;
    this.stage = 'handshake';
    this.method = '';
    this.lastWords = [];
    this.record = new LoginRecord(this.host.user, this.name);
  }

  private conclude(accepted: boolean, method: string, words: string): void {
    this.report(methodStep(method), accepted ? 'ok' : 'failed', `${this.subject ?? 'It'} ${words}.`);
    this.subject = undefined;
    this.onVerdict(accepted, method);
  }

  private readHostKeyFailure(line: string): YonderError | undefined {
    if (this.stage !== 'handshake') return undefined;
    const { name, key } = this;
    // The key of a host inside a ProxyCommand is in no debug line, only in the warning.
    const sent = /^(SHA256:[\w+/]+)\.$/.exec(line)?.[1];
    if (sent && key.fingerprint !== sent) this.key = { type: 'the key', fingerprint: sent };
    const [, file, number] = /^Offending \S+ key in (.*):(\d+)$/.exec(line) ?? [];
    if (file) {
      const old = keyAt(file, Number(number));
      return changedKey(name, key, { file, line: Number(number) }, old ? fingerprint(old) : 'another');
    }
    if (/REVOKED HOST KEY|revoked by file/.test(line)) return revokedKey(name, key);
    if (/you have requested strict checking/.test(line)) return forbiddenKey(name, key);
    if (line !== 'Host key verification failed.') return undefined;
    if (this.host.batchMode) return unaskedKey(name, key);
    return new YonderError('host-key', `The host key of ${name} was refused: ${this.lastWords.join(' ')}`);
  }

  private readFailure(line: string): YonderError | undefined {
    const { host, name, record } = this;
    const denied = /^\S.*@\S+: Permission denied \((\S*)\)\.$/.exec(line)?.[1];
    if (denied !== undefined) {
      record.offered = denied.split(',');
      return this.stage === 'login' ? record.failure() : record.failure(printable(line));
    }
    const farewell = /^Received disconnect from .*?:\d+: (.*)/.exec(line)?.[1];
    if (farewell && this.stage === 'login') return record.endedByServer(printable(farewell.replace(/\.$/, '')));
    if (/^(Load key|sign_and_send_pubkey|Permissions \d+ for)/.test(line))
      record.note(printable(`${line.replace(/\.$/, '')}.`));
    if (this.stage === 'login') return undefined;
    if (line.startsWith('ssh: Could not resolve hostname')) return explainSocketError(host, { syscall: 'getaddrinfo' });
    const why = /^ssh: connect to host .* port \d+: (.*)/.exec(line)?.[1];
    if (why) return explainSocketError(host, { syscall: 'connect', code: SOCKET_CODES[why] ?? printable(why) });
    const [, complaint, offer = ''] =
      /^Unable to negotiate with .*: (no matching .*) Their offer: (.*)/.exec(line) ?? [];
    if (complaint) return explainMismatch(name, complaint, offer);
    const [, reason, said = ''] = /^channel \d+: open failed: ([^:]+): ?(.*)/.exec(line) ?? [];
    if (!reason) return undefined;
    const jump = printable(this.route[this.hop - 1]?.alias ?? 'The proxy');
    return notForwarded(jump, addressOf(host), reason.includes('prohibited') ? undefined : printable(said || reason));
  }
}
