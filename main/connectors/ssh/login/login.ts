import { execFile } from 'node:child_process';
import { hasCode, YonderError } from '../../../../app/errors';
import { printable } from '../../../../app/text/printable';
import type { Secret } from '../answers';
import type { Attempt } from '../attempt';
import type { HostSettings } from '../config/host-settings';
import { methodStep, STEP } from '../trace';
import { KeyLogin } from './key-login';
import { accountName, askChallenge, isPasswordPrompt, labelOf, obtainPassword } from './prompts';
import { LoginRecord } from './record';
import { type Challenge, type Outcome, type Reply, type UserAuth, verdictOf } from './user-auth';

const LIMITS = { steps: 500, rounds: 50, prompts: 20 };
const CHALLENGES = 'keyboard-interactive';

function hasKerberosTicket(signal: AbortSignal): Promise<boolean> {
  return new Promise((resolve) => execFile('klist', ['-s'], { signal }, (error) => resolve(!error)));
}

/** Goes through the methods that both sides allow, until the server is content or none is left. */
export class Login {
  readonly record: LoginRecord;
  private readonly keys: KeyLogin;
  private readonly exhausted = new Set<string>();
  /** A password counts the same whichever method asked for it. */
  private refusals = { passwords: 0, challenges: 0 };
  /** Sent, and waiting for the server's verdict. */
  private password?: Secret;
  /** Whatever a later step calls a password is something else. */
  private passwordDone = false;

  constructor(
    private readonly auth: UserAuth,
    private readonly host: HostSettings,
    private readonly attempt: Attempt,
  ) {
    this.record = new LoginRecord(host.user, attempt.name);
    this.keys = new KeyLogin(auth, host, attempt, this.record);
  }

  async run(): Promise<void> {
    const { record, attempt } = this;
    let outcome: Outcome = await this.auth.none();
    for (let step = 0; outcome?.kind !== 'success'; step++) {
      if (outcome?.kind === 'failure') {
        record.offered = outcome.methods;
        // The first banner is a greeting. A later one says why, as for an account that has expired.
        if (step > 0 && this.auth.notice) record.note(`The server said: ${printable(this.auth.notice.slice(-300))}`);
        if (outcome.partial) {
          this.refusals = { passwords: 0, challenges: 0 };
          record.note('It accepted one step and asks for another.');
        }
      }
      if (this.keys.exhausted) this.exhausted.add('publickey');
      const method = this.host.methods.find((name) => record.offered.includes(name) && !this.exhausted.has(name));
      if (method !== 'publickey') await this.considerKerberos();
      if (!method || step > LIMITS.steps) throw record.failure();
      if (method === 'publickey') outcome = await this.keys.tryNext();
      else outcome = await (method === 'password' ? this.tryPassword() : this.tryChallenges());
    }
    attempt.report(STEP.login, 'ok', `Logged in as ${printable(this.host.user)}.`);
  }

  /** To be called when the login has failed, as the end of the link may be the verdict on a password. */
  async settle(error: unknown): Promise<void> {
    if (!this.password) return;
    if (hasCode(error, 'login-failed')) await this.attempt.answers.refuse(this.password);
    else if (hasCode(error, 'disconnected', 'timeout')) await this.attempt.answers.doubt(this.password);
  }

  private async considerKerberos(): Promise<void> {
    const method = 'gssapi-with-mic';
    if (!this.host.kerberos || !this.record.offered.includes(method) || this.exhausted.has(method)) return;
    this.exhausted.add(method);
    if (!(await hasKerberosTicket(this.attempt.signal))) return;
    await this.attempt.handOver(`${this.attempt.name} takes Kerberos, and you have a ticket.`);
    this.record.note("Kerberos needs OpenSSH's client.");
  }

  private giveUp(method: string): undefined {
    this.exhausted.add(method);
    return undefined;
  }

  /** Undefined if nobody can be asked. */
  private async nextPassword(notices?: string[]): Promise<string | undefined> {
    const question = obtainPassword(this.attempt, this.host, { again: this.refusals.passwords > 0, notices });
    this.password = await this.record.ask('a password', question);
    return this.password?.text;
  }

  /** After a password and a code, a refusal may be about either. It counts against the password, to be safe. */
  private async conclude(method: string, reply: Reply): Promise<Reply> {
    const { answers, warn, report } = this.attempt;
    const { password } = this;
    const { outcome, words } = verdictOf(reply);
    this.password = undefined;
    report(methodStep(method), outcome, `The ${method === 'password' ? 'password' : 'answer'} ${words}.`);
    if (password && outcome === 'ok') {
      this.passwordDone = true;
      await answers.accept(password, warn);
    } else if (password) {
      this.refusals.passwords++;
      this.record.note('The password was refused.');
      await answers.refuse(password);
    }
    return reply;
  }

  private async tryPassword(): Promise<Outcome> {
    const allowed = !this.passwordDone && this.refusals.passwords < this.host.passwordPrompts;
    const password = allowed ? await this.nextPassword() : undefined;
    if (password === undefined) return this.giveUp('password');
    this.record.tried('password');
    const reply = await this.auth.password(password);
    if (reply.kind === 'password-expired') throw this.record.failure('The password has expired. Change it with ssh.');
    return this.conclude('password', reply);
  }

  private async answer(challenge: Challenge, notices: string[], first: boolean): Promise<string[] | undefined> {
    const [{ prompt = '' } = {}, second] = challenge.prompts;
    if (first && !second && !this.passwordDone && isPasswordPrompt(prompt)) {
      const password = await this.nextPassword([...notices, challenge.text]);
      return password === undefined ? undefined : [password];
    }
    const context = { notices, again: first && this.refusals.challenges > 0 };
    const question = askChallenge(this.attempt, `The server of ${accountName(this.host)}`, challenge, context);
    return this.record.ask(`an answer to "${labelOf(prompt)}"`, question);
  }

  private async tryChallenges(): Promise<Outcome> {
    if (this.refusals.challenges >= this.host.passwordPrompts) return this.giveUp(CHALLENGES);
    const notices: string[] = [];
    let asked = false;
    let reply = await this.auth.startChallenges();
    for (let round = 0; reply.kind === 'challenge'; round++) {
      if (round > LIMITS.rounds || reply.prompts.length > LIMITS.prompts) {
        throw new YonderError('protocol', `${this.attempt.name} asks more questions than any login needs.`);
      }
      let answers: string[] | undefined = [];
      if (reply.prompts.length === 0) notices.push(reply.text);
      else {
        answers = await this.answer(reply, notices.splice(0), !asked);
        // Going on would send the password alone, and have it taken for wrong.
        if (!answers && asked) throw this.record.failure();
        if (!answers) return this.giveUp(CHALLENGES);
        asked = true;
        this.record.tried(CHALLENGES);
      }
      reply = await this.auth.answer(answers, answers.length === 0 ? reply.text : '');
    }
    this.refusals.challenges++;
    if (asked) return this.conclude(CHALLENGES, reply);
    this.giveUp(CHALLENGES);
    return reply;
  }
}
