import { cancelled, hasCode, throwIfAborted, YonderError } from '../../../../app/errors';
import { counted, printable } from '../../../../app/text/printable';
import type { Attempt } from '../attempt';
import type { HostSettings } from '../config/host-settings';
import { plainAlgorithm } from '../keys/certificates';
import { type PrivateKey, signWith } from '../keys/private-key';
import { fingerprint, keyType } from '../keys/wire';
import { type AgentIdentity, type FileIdentity, findIdentities, type Identity, unusableKey } from './identities';
import { askChallenge, askPassphrase, askPassword, labelOf } from './prompts';
import type { Challenge, Reply, UserAuth } from './user-auth';

const LIMITS = { steps: 500, rounds: 50, prompts: 20 };

/** Undefined where the server gave no verdict, because a step was left out or given up. */
type Outcome = Reply | undefined;

function asksForPassword({ prompts }: Challenge): boolean {
  return prompts.length === 1 && /^(\S+ )?password( for \S+)?$/i.test(labelOf(prompts[0]?.prompt ?? ''));
}

/** Goes through the methods that both sides allow, until the server is content or none is left. */
export class Login {
  private readonly account: string;
  private readonly accountKey: string;
  private readonly notes = new Set<string>();
  private readonly tried = new Set<string>();
  private readonly exhausted = new Set<string>();
  private identities?: Identity[];
  private offered: string[] = [];
  private keysOffered = 0;
  /** A password counts the same whichever method asked for it. */
  private refusals = { passwords: 0, challenges: 0 };
  private rememberedPassword?: string;
  /** What would have been asked for, had there been someone to ask. */
  private needed?: string;
  private skippedByUser = false;

  constructor(
    private readonly auth: UserAuth,
    private readonly host: HostSettings,
    private readonly attempt: Attempt,
  ) {
    this.account = printable(`${host.user}@${host.hostName}`);
    this.accountKey = `${host.alias} ${this.account}:${host.port}`;
    this.rememberedPassword = attempt.answers.passwords.get(this.accountKey);
  }

  async run(): Promise<void> {
    let outcome: Outcome = await this.auth.none();
    for (let step = 0; outcome?.kind !== 'success'; step++) {
      if (outcome?.kind === 'failure') {
        this.offered = outcome.methods;
        if (outcome.partial) {
          this.refusals = { passwords: 0, challenges: 0 };
          this.notes.add('It accepted one step and asks for another.');
        }
      }
      const method = this.host.methods.find((name) => this.offered.includes(name) && !this.exhausted.has(name));
      if (!method || step > LIMITS.steps) throw this.skippedByUser ? cancelled() : this.failure();
      if (method === 'publickey') outcome = await this.tryNextKey();
      else outcome = await (method === 'password' ? this.tryPassword() : this.tryChallenges());
    }
  }

  /** Why the login failed, from what has happened so far. */
  failure(...lastWords: string[]): YonderError {
    const who = `${printable(this.host.user)} on ${this.attempt.name}`;
    const tried = [...this.tried].map((name) =>
      name === 'publickey' ? `publickey (${counted(this.keysOffered, 'key')})` : name,
    );
    const sentences = [
      this.needed
        ? `Logging in as ${who} needs ${this.needed}, and nobody can be asked for it. Use the window or a terminal, or a key in an agent.`
        : `Could not log in as ${who}.`,
      `Tried: ${tried.join(', ') || 'nothing'}. The server accepts: ${printable(this.offered.join(', ').slice(0, 200)) || 'nothing'}.`,
      ...this.notes,
      ...lastWords,
    ];
    return new YonderError(this.needed ? 'needs-input' : 'login-failed', sentences.join(' '));
  }

  /** Undefined if nobody can be asked. */
  private async ask<T>(what: string, question: Promise<T>): Promise<T | undefined> {
    try {
      return await question;
    } catch (error) {
      if (!hasCode(error, 'needs-input')) throw error;
      this.needed ??= what;
      return undefined;
    }
  }

  private giveUp(method: string): undefined {
    this.exhausted.add(method);
    return undefined;
  }

  private async tryNextKey(): Promise<Outcome> {
    this.identities ??= await findIdentities(this.host, this.attempt.signal, (note) => this.notes.add(note));
    const identity = this.identities.shift();
    if (!identity) return this.giveUp('publickey');
    return 'agent' in identity ? this.tryAgentKey(identity) : this.tryKeyFile(identity);
  }

  /** Also counts the key as offered. */
  private algorithmFor(key: Buffer): string {
    this.tried.add('publickey');
    this.keysOffered++;
    const type = keyType(key);
    const sha2 = ['rsa-sha2-512', 'rsa-sha2-256'].find((name) => this.auth.signatureAlgorithms?.includes(name));
    return sha2 ? type.replace(/^ssh-rsa/, sha2) : type;
  }

  private async tryAgentKey({ offer, agent, listed }: AgentIdentity): Promise<Outcome> {
    const { signal } = this.attempt;
    const algorithm = this.algorithmFor(offer);
    // An agent may ask for a touch or a click, so it only signs what will be accepted.
    const reply = await this.auth.offerKey(algorithm, offer);
    if (reply.kind !== 'key-accepted') return reply;
    try {
      return await this.auth.proveKey(algorithm, offer, (data) =>
        agent.sign(listed, plainAlgorithm(algorithm), data, signal),
      );
    } catch {
      throwIfAborted(signal);
      this.notes.add(`The agent did not sign with its key ${fingerprint(listed)}.`);
      return undefined;
    }
  }

  private async tryKeyFile(identity: FileIdentity): Promise<Outcome> {
    const { offer, file, path } = identity;
    let key = this.attempt.answers.unlockedKeys.get(path);
    let algorithm: string | undefined;
    if (!key && file.encrypted && offer) {
      algorithm = this.algorithmFor(offer);
      const reply = await this.auth.offerKey(algorithm, offer);
      if (reply.kind !== 'key-accepted') return reply;
    }
    key ??= await this.unlock(identity);
    if (!key) {
      this.identities = this.identities?.filter((other) => !('path' in other && other.path === path));
      return undefined;
    }
    const [unlocked, shown] = [key, offer ?? key.publicKey];
    const chosen = algorithm ?? this.algorithmFor(shown);
    return this.auth.proveKey(chosen, shown, async (data) => signWith(unlocked, plainAlgorithm(chosen), data));
  }

  private async unlock({ file, path }: FileIdentity): Promise<PrivateKey | undefined> {
    try {
      if (!file.encrypted) return await file.unlock?.('');
      for (let tries = 0; tries < this.host.passwordPrompts; tries++) {
        const question = askPassphrase(this.attempt, path, tries > 0);
        const passphrase = await this.ask(`the passphrase of ${printable(path)}`, question);
        if (passphrase === undefined) return undefined;
        const key = await file.unlock?.(passphrase);
        if (!key) continue;
        this.attempt.answers.unlockedKeys.set(path, key);
        return key;
      }
      this.notes.add(`The passphrase of ${printable(path)} was wrong.`);
    } catch (error) {
      throwIfAborted(this.attempt.signal);
      if (hasCode(error, 'cancelled')) this.skippedByUser = true;
      else this.notes.add(unusableKey(path, error));
    }
    return undefined;
  }

  /** A remembered password is used once, so that a wrong one is never repeated. */
  private async nextPassword(): Promise<string | undefined> {
    const remembered = this.rememberedPassword;
    this.rememberedPassword = undefined;
    return remembered ?? this.ask('a password', askPassword(this.attempt, this.account, this.refusals.passwords > 0));
  }

  private recordPassword(password: string, reply: Reply): void {
    const { passwords } = this.attempt.answers;
    if (reply.kind === 'success' || (reply.kind === 'failure' && reply.partial))
      passwords.set(this.accountKey, password);
    else {
      passwords.delete(this.accountKey);
      this.refusals.passwords++;
      this.notes.add('The password was refused.');
    }
  }

  private async tryPassword(): Promise<Outcome> {
    const password = this.refusals.passwords < this.host.passwordPrompts ? await this.nextPassword() : undefined;
    if (password === undefined) return this.giveUp('password');
    this.tried.add('password');
    const reply = await this.auth.password(password);
    if (reply.kind === 'password-expired') throw this.failure('The password has expired. Change it with ssh.');
    this.recordPassword(password, reply);
    return reply;
  }

  private async tryChallenges(): Promise<Outcome> {
    const method = 'keyboard-interactive';
    if (this.refusals.challenges >= this.host.passwordPrompts) return this.giveUp(method);
    const notices: string[] = [];
    let asked = 0;
    let password: string | undefined;
    let reply = await this.auth.startChallenges();
    for (let round = 0; reply.kind === 'challenge'; round++) {
      if (round > LIMITS.rounds || reply.prompts.length > LIMITS.prompts) {
        throw new YonderError('protocol', `${this.attempt.name} asks more questions than any login needs.`);
      }
      let answers: string[] | undefined = [];
      if (reply.prompts.length === 0) notices.push(reply.text);
      else {
        const isPassword = asked === 0 && asksForPassword(reply);
        if (isPassword && this.rememberedPassword !== undefined) answers = [(await this.nextPassword()) ?? ''];
        else {
          const state = { notices: notices.splice(0), again: asked === 0 && this.refusals.challenges > 0 };
          const what = isPassword ? 'a password' : `an answer to "${labelOf(reply.prompts[0]?.prompt ?? '')}"`;
          answers = await this.ask(what, askChallenge(this.attempt, this.account, reply, state));
        }
        if (!answers) return this.giveUp(method);
        // After a second question nobody can tell which answer the verdict is about.
        password = isPassword ? answers[0] : undefined;
        asked++;
        this.tried.add(method);
      }
      reply = await this.auth.answer(answers);
    }
    if (password !== undefined) this.recordPassword(password, reply);
    if (asked === 0) this.giveUp(method);
    this.refusals.challenges++;
    return reply;
  }
}
