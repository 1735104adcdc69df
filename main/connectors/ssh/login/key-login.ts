import { hasCode, throwIfAborted } from '../../../../app/errors';
import { printable } from '../../../../app/text/printable';
import type { Attempt } from '../attempt';
import type { HostSettings } from '../config/host-settings';
import { plainAlgorithm, plainKey } from '../keys/certificates';
import { type PrivateKey, signWith } from '../keys/private-key';
import { fingerprint, keyType } from '../keys/wire';
import { methodStep } from '../trace';
import { type AgentIdentity, type FileIdentity, findIdentities, type Identity, unusableKey } from './identities';
import { obtainPassphrase } from './prompts';
import type { LoginRecord } from './record';
import { type Outcome, type UserAuth, verdictOf } from './user-auth';

/** The publickey method, one key at a time. */
export class KeyLogin {
  private identities?: Identity[];

  constructor(
    private readonly auth: UserAuth,
    private readonly host: HostSettings,
    private readonly attempt: Attempt,
    private readonly record: LoginRecord,
  ) {}

  get exhausted(): boolean {
    return this.identities?.length === 0;
  }

  async tryNext(): Promise<Outcome> {
    this.identities ??= await findIdentities(this.host, this.attempt.signal, (note) => this.passOver(note));
    const identity = this.identities.shift();
    if (!identity) return undefined;
    const outcome = await ('agent' in identity ? this.tryAgentKey(identity) : this.tryKeyFile(identity));
    if (outcome) {
      const { offer } = identity;
      const source = 'agent' in identity ? "The agent's key" : `The key ${printable(identity.path)}`;
      const shown = offer ? ` (${printable(keyType(offer))} ${fingerprint(plainKey(offer))})` : '';
      const verdict = verdictOf(outcome);
      this.attempt.report(methodStep('publickey'), verdict.outcome, `${source}${shown} ${verdict.words}.`);
    }
    return outcome;
  }

  private passOver(sentence: string): undefined {
    this.record.note(sentence);
    this.attempt.report(methodStep('publickey'), 'skipped', sentence);
    return undefined;
  }

  /** Also counts the key as offered. */
  private algorithmFor(key: Buffer): string {
    this.record.tried('publickey');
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
      return this.passOver(`The agent did not sign with its key ${fingerprint(listed)}.`);
    }
  }

  private async tryKeyFile(identity: FileIdentity): Promise<Outcome> {
    const { offer, file, path } = identity;
    let key = this.attempt.answers.unlockedKeys.get(path);
    // The file has been replaced since.
    if (key && file.publicKey && !file.publicKey.equals(key.publicKey)) key = undefined;
    let algorithm: string | undefined;
    if (!key && offer && (file.encrypted || !file.unlock)) {
      algorithm = this.algorithmFor(offer);
      const reply = await this.auth.offerKey(algorithm, offer);
      if (reply.kind !== 'key-accepted') return reply;
    }
    if (!file.unlock) {
      const reason = `Only OpenSSH's client or an agent can sign with the key ${printable(path)}.`;
      await this.attempt.handOver(reason);
      return this.passOver(reason);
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
    const { answers, warn, signal } = this.attempt;
    try {
      if (!file.encrypted) return await file.unlock?.('');
      for (let tries = 0; tries < this.host.passwordPrompts; tries++) {
        const question = obtainPassphrase(this.attempt, path, { again: tries > 0 });
        const passphrase = await this.record.ask(`the passphrase of ${printable(path)}`, question);
        if (!passphrase) return undefined;
        const key = await file.unlock?.(passphrase.text);
        if (key) {
          answers.unlockedKeys.set(path, key);
          await answers.accept(passphrase, warn);
          return key;
        }
        await answers.refuse(passphrase);
      }
      return this.passOver(`The passphrase of ${printable(path)} was wrong.`);
    } catch (error) {
      throwIfAborted(signal);
      if (!hasCode(error, 'cancelled')) return this.passOver(unusableKey(path, error));
      this.record.skippedByUser = true;
      return undefined;
    }
  }
}
