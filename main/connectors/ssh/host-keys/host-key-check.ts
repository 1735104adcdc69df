import type { Fact } from '../../../../app/api/types/ui';
import { cancelled, hasCode, YonderError } from '../../../../app/errors';
import { printable } from '../../../../app/text/printable';
import type { Attempt } from '../attempt';
import type { HostSettings } from '../config/host-settings';
import { fingerprint, keyType } from '../keys/wire';
import { addKnownKey, findKnownKeys, type KnownKey } from './known-hosts';

function describe(key: Buffer): string {
  return `${printable(keyType(key))} ${fingerprint(key)}`;
}

function placeOf({ file, line }: KnownKey): string {
  return `${printable(file)}, line ${line}`;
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
  }

  /** The server is asked for these first, so that it shows a key that can be checked. */
  get knownTypes(): string[] {
    return this.known.map(({ key }) => keyType(key));
  }

  /** Rejects unless the key is trusted. */
  async verify(key: Buffer, attempt: Attempt): Promise<void> {
    const { name, answers } = attempt;
    const { hostName, hostKeyAlias, port, strictHostKeyChecking: strictness, trustLocalhost } = this.host;
    const direct = !this.host.proxyCommand && this.host.jumps.length === 0;
    if (trustLocalhost && direct && /^(localhost|127(\.\d+){3}|::1)$/.test(hostName)) return;

    // Where a port has no line of its own, ssh accepts the key of the bare name.
    const portless = this.known.length === 0 && port !== 22 && !hostKeyAlias ? this.find(hostName.toLowerCase()) : [];
    const same = [...this.entries, ...portless].filter((entry) => entry.key.equals(key));
    const revoked = same.find(({ kind }) => kind === 'revoked');
    if (revoked) {
      const message = `The host key of ${name}, ${describe(key)}, is marked as revoked in ${placeOf(revoked)}. Ask the host's administrator for a new one.`;
      throw new YonderError('host-key', message);
    }
    if (same.some(({ kind }) => kind === 'key') || answers.hostKeys.get(this.knownName)?.equals(key)) return;

    const old = this.known.find((entry) => keyType(entry.key) === keyType(key));
    if (old) {
      const message = `The host key of ${name} has changed: it is now ${describe(key)}, but ${placeOf(old)} has ${fingerprint(old.key)}. Someone may be intercepting the connection. If you know that the key was replaced, remove that line and connect again.`;
      throw new YonderError('host-key', message);
    }
    if (strictness === 'yes') {
      const message = `The host key of ${name}, ${describe(key)}, is not known, and StrictHostKeyChecking forbids adding it.${this.remarks()} Add it to known_hosts yourself.`;
      throw new YonderError('host-key', message);
    }
    if (strictness === 'ask' || this.remarks() !== '') await this.ask(key, attempt);
    this.unsaved = key;
  }

  /** To be called once the server has proved that it holds the key. Rejects if the file cannot be written. */
  async remember({ answers }: Attempt): Promise<void> {
    const [file] = this.host.userKnownHostsFiles;
    if (!this.unsaved) return;
    answers.hostKeys.set(this.knownName, this.unsaved);
    // Another connection may have saved it while the question was open.
    const saved = this.find(this.knownName).some(({ key }) => this.unsaved?.equals(key));
    if (file && !saved) await addKnownKey(file, this.knownName, this.unsaved, this.host.hashKnownHosts);
  }

  private find(name: string): KnownKey[] {
    return findKnownKeys([...this.host.userKnownHostsFiles, ...this.host.globalKnownHostsFiles], name);
  }

  /** Why this is more than a first visit. */
  private remarks(): string {
    const authority = this.entries.find(({ kind }) => kind === 'authority');
    return [
      this.known.length > 0 ? ' The host is known by a key of another type, which it no longer offers.' : '',
      authority
        ? ` A certificate authority is set for it in ${placeOf(authority)}, but host certificates are not supported, so the key itself has to be trusted.`
        : '',
    ].join('');
  }

  private async ask(key: Buffer, { name, ui, signal }: Attempt): Promise<void> {
    const facts: Fact[] = [
      { label: 'Host', value: printable(this.knownName) },
      { label: 'Key type', value: printable(keyType(key)) },
      { label: 'Fingerprint', value: fingerprint(key) },
      ...this.known.map((entry) => ({ label: 'Known key', value: `${describe(entry.key)} (${placeOf(entry)})` })),
    ];
    const question = {
      title: 'Unknown host key',
      message: `${name} shows a key that is not on file.${this.remarks()} Connect only if the fingerprint is the one you expect.`,
      facts,
      submitLabel: 'Trust and Connect',
      danger: this.known.length > 0,
    };
    const trusted = await ui.confirm(question, { signal }).catch((error: unknown) => {
      if (!hasCode(error, 'needs-input')) throw error;
      const message = `The host key of ${name}, ${describe(key)}, is not known, and nobody can be asked to trust it.${this.remarks()} Connect once from the window or a terminal, or add it to known_hosts.`;
      throw new YonderError('needs-input', message);
    });
    if (!trusted) throw cancelled();
  }
}
