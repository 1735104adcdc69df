import { printable } from '../../../../app/text/printable';
import type { Attempt } from '../attempt';
import type { HostSettings } from '../config/host-settings';
import { fingerprint, keyType } from '../keys/wire';
import { addKnownKey, findKnownKeys, type KnownKey } from './known-hosts';
import {
  askToTrust,
  changedKey,
  describeKey,
  forbiddenKey,
  OTHER_TYPE,
  placeOf,
  revokedKey,
  type ShownKey,
} from './trust';

function show(key: Buffer): ShownKey {
  return { type: printable(keyType(key)), fingerprint: fingerprint(key) };
}

/** Decides whether the key that one host shows is to be trusted. */
export class HostKeyCheck {
  private readonly knownName: string;
  private readonly entries: KnownKey[];
  private readonly known: KnownKey[];
  private unsaved?: Buffer;

  constructor(private readonly host: HostSettings) {
    const { hostKeyAlias, hostName, port } = host;
    this.knownName = (hostKeyAlias ?? (port === 22 ? hostName : `[${hostName}]:${port}`)).toLowerCase();
    this.entries = this.find(this.knownName);
    this.known = this.entries.filter(({ kind }) => kind === 'key');
    // Where a port has no key of its own, ssh accepts the key or the authority of the bare name.
    if (this.known.length === 0 && port !== 22 && !hostKeyAlias)
      this.entries.push(...this.find(hostName.toLowerCase()));
  }

  /** The server is asked for these first, so that it shows a key that can be checked. */
  get knownTypes(): string[] {
    return this.entries.filter(({ kind }) => kind === 'key').map(({ key }) => keyType(key));
  }

  /** The line that lets a certificate authority vouch for the host. */
  get authority(): KnownKey | undefined {
    return this.entries.find(({ kind }) => kind === 'authority');
  }

  /** Gives a sentence on why the key is trusted, and rejects if it is not. */
  async verify(key: Buffer, attempt: Attempt): Promise<string> {
    const { name, answers } = attempt;
    const { hostName, strictHostKeyChecking: strictness, trustLocalhost } = this.host;
    const shown = show(key);
    const because = (reason: string): string => `${describeKey(shown)} ${reason}.`;
    const direct = !this.host.proxyCommand && this.host.jumps.length === 0;
    if (trustLocalhost && direct && /^(localhost|127(\.\d+){3}|::1)$/.test(hostName)) {
      return because('is not checked, because of NoHostAuthenticationForLocalhost');
    }

    const same = this.entries.filter((entry) => entry.key.equals(key));
    const revoked = same.find(({ kind }) => kind === 'revoked');
    if (revoked) throw revokedKey(name, shown, revoked);
    const onFile = same.find(({ kind }) => kind === 'key');
    if (onFile) return because(`is in ${placeOf(onFile)}`);
    const old = this.known.find((entry) => keyType(entry.key) === keyType(key));
    if (old) throw changedKey(name, shown, old, fingerprint(old.key));
    if (answers.hostKeys.has(`${this.knownName} ${shown.fingerprint}`)) return because('was trusted before');

    const remarks = this.remarks();
    if (strictness === 'yes') throw forbiddenKey(name, shown, remarks);
    const asks = strictness === 'ask' || remarks !== '';
    const facts = this.known.map((entry) => ({
      label: 'Known key',
      value: `${describeKey(show(entry.key))} (${placeOf(entry)})`,
    }));
    if (asks) await askToTrust(attempt, { host: this.knownName, key: shown, remarks, facts });
    this.unsaved = key;
    return because(asks ? 'is new, and you trusted it' : 'is new, and StrictHostKeyChecking accepts new keys');
  }

  /** To be called once the server has proved that it holds the key. Rejects if the file cannot be written. */
  async remember({ answers }: Attempt): Promise<void> {
    const [file] = this.host.userKnownHostsFiles;
    if (!this.unsaved) return;
    answers.hostKeys.add(`${this.knownName} ${fingerprint(this.unsaved)}`);
    // Another connection may have saved it while the question was open.
    const saved = this.find(this.knownName).some(({ key }) => this.unsaved?.equals(key));
    if (file && !saved) await addKnownKey(file, this.knownName, this.unsaved, this.host.hashKnownHosts);
  }

  private find(name: string): KnownKey[] {
    return findKnownKeys([...this.host.userKnownHostsFiles, ...this.host.globalKnownHostsFiles], name);
  }

  /** Why this is more than a first visit. */
  private remarks(): string {
    const { authority } = this;
    return [
      this.known.length > 0 ? OTHER_TYPE : '',
      authority
        ? ` A certificate authority is set for it in ${placeOf(authority)}, but host certificates need OpenSSH's client, so the key itself has to be trusted.`
        : '',
    ].join('');
  }
}
