import { keyType, strings, WireReader } from './wire';

const SUFFIX = '-cert-v01@openssh.com';
const FIELD_COUNTS: [RegExp, number][] = [
  [/^ssh-ed25519/, 1],
  [/^ssh-dss/, 4],
  [/^sk-ecdsa/, 3],
];

export function isCertificate(publicKey: Buffer): boolean {
  return keyType(publicKey).endsWith(SUFFIX);
}

/** The plain algorithm behind that of a certificate. */
export function plainAlgorithm(algorithm: string): string {
  return algorithm.replace(SUFFIX, algorithm.startsWith('sk-') ? '@openssh.com' : '');
}

/** The key that a certificate vouches for. Any other key is returned as it is. */
export function plainKey(publicKey: Buffer): Buffer {
  if (!isCertificate(publicKey)) return publicKey;
  try {
    const reader = new WireReader(publicKey);
    const [type] = [reader.text(), reader.bytes()];
    const length = FIELD_COUNTS.find(([pattern]) => pattern.test(type))?.[1] ?? 2;
    return strings(plainAlgorithm(type), ...Array.from({ length }, () => reader.bytes()));
  } catch {
    return publicKey;
  }
}
