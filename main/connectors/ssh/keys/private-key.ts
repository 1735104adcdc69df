import { createPublicKey, type KeyObject, sign } from 'node:crypto';
import { YonderError } from '../../../../app/errors';
import { mpint, strings } from './wire';

export interface PrivateKey {
  /** As it goes over the wire. */
  publicKey: Buffer;
  secret: KeyObject;
}

/** What can be told of a key file before it is unlocked. */
export interface KeyFile {
  publicKey?: Buffer;
  encrypted: boolean;
  /** It is a security key's handle, or has a cipher that we lack. */
  needsOpenSsh?: boolean;
  /** Undefined for a wrong passphrase. Missing where the file cannot sign, and an agent has to. */
  unlock?(passphrase: string): Promise<PrivateKey | undefined>;
}

const HASHES: Record<string, string> = {
  'ecdsa-sha2-nistp256': 'sha256',
  'ecdsa-sha2-nistp384': 'sha384',
  'ecdsa-sha2-nistp521': 'sha512',
  'rsa-sha2-256': 'sha256',
  'rsa-sha2-512': 'sha512',
  'ssh-dss': 'sha1',
  'ssh-rsa': 'sha1',
};

export function toPrivateKey(secret: KeyObject): PrivateKey {
  const unsupported = new YonderError('unsupported', 'Its kind of key is not supported.');
  if (!['rsa', 'ec', 'ed25519'].includes(secret.asymmetricKeyType ?? '')) throw unsupported;
  const { kty, crv = '', e, n, x, y } = createPublicKey(secret).export({ format: 'jwk' });
  const bytes = (text = ''): Buffer => Buffer.from(text, 'base64url');
  if (kty === 'RSA') return { secret, publicKey: strings('ssh-rsa', mpint(bytes(e)), mpint(bytes(n))) };
  if (kty === 'OKP') return { secret, publicKey: strings('ssh-ed25519', bytes(x)) };
  if (!crv.startsWith('P-')) throw unsupported;
  const curve = crv.replace('P-', 'nistp');
  const point = Buffer.concat([Buffer.of(4), bytes(x), bytes(y)]);
  return { secret, publicKey: strings(`ecdsa-sha2-${curve}`, curve, point) };
}

/** A signature in SSH's encoding. */
export function signWith({ secret }: PrivateKey, algorithm: string, data: Buffer): Buffer {
  const raw = sign(HASHES[algorithm] ?? null, data, { key: secret, dsaEncoding: 'ieee-p1363' });
  if (!algorithm.startsWith('ecdsa-')) return strings(algorithm, raw);
  const half = raw.length / 2;
  return strings(algorithm, strings(mpint(raw.subarray(0, half)), mpint(raw.subarray(half))));
}
