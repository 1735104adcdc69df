import { hasCode } from '../../../../app/errors';
import { printable, printableLines } from '../../../../app/text/printable';
import type { Secret } from '../answers';
import type { Attempt } from '../attempt';
import type { HostSettings } from '../config/host-settings';
import { askToTrust, OTHER_TYPE } from '../host-keys/trust';
import {
  type Account,
  askChallenge,
  isPasswordPrompt,
  labelOf,
  obtainPassphrase,
  obtainPassword,
  passwordKey,
} from '../login/prompts';
import type { Prompt } from './askpass';
import { LoginLog } from './login-log';

// ssh begins whatever a server asks with "(user@host) ", so a server can pose as none of the other prompts.
const PROMPT = {
  challenge: /^\((.+?@\S+?)\) (.*)$/s,
  password: /^(?!\()(.+@\S+)'s password: $/,
  passphrase: /^Enter passphrase for key '(.*)': $/s,
  hostKey: /^The authenticity of host '(\S+?)(?: \(.*?\))?' can't be .*?(\S+) key fingerprint is:? (SHA256:[\w+/]+)/s,
};

/** Puts the prompts of ssh to the user as the built-in client would, and keeps the accepted answers. */
export class Conversation {
  readonly log: LoginLog;
  /** Given to ssh, and waiting for a verdict. */
  private password?: Secret;
  private passphrase?: Secret;
  /** By the key of a password. */
  private readonly verdicts = new Map<string, boolean>();
  private answerRefused = false;
  /** Changes to the kept answers, in order. */
  private keeping: Promise<void> = Promise.resolve();

  constructor(
    private readonly route: HostSettings[],
    private readonly attempt: Attempt,
  ) {
    this.log = new LoginLog(route, attempt, (accepted, method) => this.judge(accepted, method));
  }

  /** Undefined passes over the question. If this rejects, ssh must be ended, or it would send an empty password. */
  async answer({ text, kind }: Prompt): Promise<string | undefined> {
    const attempt = { ...this.attempt, name: this.log.name };
    const [, asker, question = ''] = PROMPT.challenge.exec(text) ?? [];
    if (asker) return this.answerServer(attempt, asker, question, isPasswordPrompt(question));
    const owner = PROMPT.password.exec(text)?.[1];
    if (owner) return this.answerServer(attempt, owner, 'Password', true);
    const path = PROMPT.passphrase.exec(text)?.[1];
    if (path) return this.givePassphrase(attempt, path);
    const [, host, type = '', fingerprint = ''] = PROMPT.hostKey.exec(text) ?? [];
    if (host) {
      const known = `${host.toLowerCase()} ${fingerprint}`;
      const key = this.log.key.fingerprint === fingerprint ? this.log.key : { type: printable(type), fingerprint };
      const remarks = text.includes('keys of different type') ? OTHER_TYPE : '';
      if (!attempt.answers.hostKeys.has(known)) await askToTrust(attempt, { host, key, remarks });
      attempt.answers.hostKeys.add(known);
      return 'yes';
    }
    if (kind === 'none') return void attempt.warn(printableLines(text));
    if (kind !== 'confirm' && !text.includes('(yes/no')) return this.askAnything(attempt, "The system's ssh", text);
    const confirmation = { title: `Log in to ${attempt.name}`, message: printableLines(text), submitLabel: 'Yes' };
    return (await attempt.ui.confirm(confirmation, { signal: attempt.signal })) ? 'yes' : 'no';
  }

  /** To be awaited when the login is over, with the error if it failed. */
  async settle(error?: unknown): Promise<void> {
    const { password } = this;
    if (error === undefined || hasCode(error, 'login-failed')) this.judge(error === undefined, '');
    await this.keeping;
    if (password && hasCode(error, 'disconnected', 'timeout')) await this.attempt.answers.doubt(password);
  }

  private keep(change: () => Promise<void>): void {
    this.keeping = this.keeping.then(change);
  }

  private judge(accepted: boolean, method: string): void {
    const { password, passphrase } = this;
    const { answers, warn } = this.attempt;
    this.password = this.passphrase = undefined;
    this.answerRefused = !accepted && method === 'keyboard-interactive';
    if (passphrase && accepted && ['publickey', ''].includes(method)) this.keep(() => answers.accept(passphrase, warn));
    if (!password) return;
    this.verdicts.set(password.key, accepted);
    if (!accepted) this.log.record.note('The password was refused.');
    this.keep(() => (accepted ? answers.accept(password, warn) : answers.refuse(password)));
  }

  /** Undefined where the name fits several hops, so that no password is given to the wrong one. */
  private accountOf(name: string): Account | undefined {
    const hops = this.route.filter(
      ({ user, hostName, hostKeyAlias }) => name === `${user}@${hostKeyAlias ?? hostName}`,
    );
    if (hops.length > 0 && this.log.stage === 'login') return hops.length === 1 ? hops[0] : undefined;
    // The host of an ssh in a ProxyCommand, or one whose name ssh has made canonical.
    const at = name.lastIndexOf('@');
    return { alias: `for ${this.route.at(-1)?.alias}`, user: name.slice(0, at), hostName: name.slice(at + 1), port: 0 };
  }

  private async answerServer(attempt: Attempt, asker: string, question: string, isPassword: boolean): Promise<string> {
    const account = isPassword ? this.accountOf(asker) : undefined;
    const key = account && passwordKey(account);
    // Asked twice with no verdict between: the ssh in a ProxyCommand logs none.
    if (key && this.password?.key === key && this.log.stage === 'handshake') this.judge(false, 'password');
    await this.keeping;
    if (!account || !key || this.password || this.verdicts.get(key)) {
      return this.askAnything(attempt, `The server of ${printable(asker)}`, question);
    }
    const { record } = this.log;
    this.password = await record.ask('a password', obtainPassword(attempt, account, { again: this.verdicts.has(key) }));
    if (!this.password) throw record.failure();
    this.log.answered();
    return this.password.text;
  }

  private async askAnything(attempt: Attempt, asker: string, prompt: string): Promise<string> {
    const { record } = this.log;
    const challenge = { text: '', prompts: [{ prompt, echo: false }] };
    const question = askChallenge(attempt, asker, challenge, { again: this.answerRefused && !this.password });
    const [answer] = (await record.ask(`an answer to "${labelOf(prompt)}"`, question)) ?? [];
    if (answer === undefined) throw record.failure();
    this.log.answered();
    return answer;
  }

  private async givePassphrase(attempt: Attempt, path: string): Promise<string | undefined> {
    const { record } = this.log;
    const wrong = this.passphrase?.key.endsWith(path) ? this.passphrase : undefined;
    this.passphrase = undefined;
    if (wrong) this.keep(() => attempt.answers.refuse(wrong));
    await this.keeping;
    try {
      const question = obtainPassphrase(attempt, path, { again: wrong !== undefined });
      this.passphrase = await record.ask(`the passphrase of ${printable(path)}`, question);
      return this.passphrase?.text;
    } catch (error) {
      if (!hasCode(error, 'cancelled')) throw error;
      record.skippedByUser = true;
      return undefined;
    }
  }
}
