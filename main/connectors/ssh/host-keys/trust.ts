import type { Fact } from '../../../../app/api/types/ui';
import { cancelled, hasCode, YonderError } from '../../../../app/errors';
import { printable } from '../../../../app/text/printable';
import type { Attempt } from '../attempt';

/** A host's key as a person checks it. Both parts are safe to print. */
export interface ShownKey {
  type: string;
  fingerprint: string;
}

export interface Place {
  file: string;
  line: number;
}

export const OTHER_TYPE = ' The host is known by a key of another type, which it no longer offers.';

export function describeKey({ type, fingerprint }: ShownKey): string {
  return `${type} ${fingerprint}`;
}

export function placeOf({ file, line }: Place): string {
  return `${printable(file)}, line ${line}`;
}

export function changedKey(name: string, key: ShownKey, place: Place, oldFingerprint: string): YonderError {
  const message = `The host key of ${name} has changed: it is now ${describeKey(key)}, but ${placeOf(place)} has ${oldFingerprint}. Someone may be intercepting the connection. If you know that the key was replaced, remove that line and connect again.`;
  return new YonderError('host-key', message);
}

export function revokedKey(name: string, key: ShownKey, place?: Place): YonderError {
  const message = `The host key of ${name}, ${describeKey(key)}, is marked as revoked${place ? ` in ${placeOf(place)}` : ''}. Ask the host's administrator for a new one.`;
  return new YonderError('host-key', message);
}

export function forbiddenKey(name: string, key: ShownKey, remarks = ''): YonderError {
  const message = `The host key of ${name}, ${describeKey(key)}, is not known, and StrictHostKeyChecking forbids adding it.${remarks} Add it to known_hosts yourself.`;
  return new YonderError('host-key', message);
}

export function unaskedKey(name: string, key: ShownKey, remarks = ''): YonderError {
  const message = `The host key of ${name}, ${describeKey(key)}, is not known, and nobody can be asked to trust it.${remarks} Connect once from the window or a terminal, or add it to known_hosts.`;
  return new YonderError('needs-input', message);
}

/** Rejects unless the user trusts the key. `remarks` say why this is more than a first visit, each after a space. */
export async function askToTrust(
  { name, ui, signal }: Attempt,
  { host, key, remarks, facts = [] }: { host: string; key: ShownKey; remarks: string; facts?: Fact[] },
): Promise<void> {
  const question = {
    title: 'Unknown host key',
    message: `${name} shows a key that is not on file.${remarks} Connect only if the fingerprint is the one you expect.`,
    facts: [
      { label: 'Host', value: printable(host) },
      { label: 'Key type', value: key.type },
      { label: 'Fingerprint', value: key.fingerprint },
      ...facts,
    ],
    submitLabel: 'Trust and Connect',
    danger: remarks.includes(OTHER_TYPE),
  };
  const trusted = await ui.confirm(question, { signal }).catch((error: unknown) => {
    throw hasCode(error, 'needs-input') ? unaskedKey(name, key, remarks) : error;
  });
  if (!trusted) throw cancelled();
}
