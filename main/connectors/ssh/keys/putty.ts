import { createDecipheriv, createHash, createHmac, createPrivateKey, type JsonWebKey } from 'node:crypto';
import { YonderError } from '../../../../app/errors';
import { type KeyFile, type PrivateKey, toPrivateKey } from './private-key';
import { strings, uint32, WireReader, withoutLeadingZeros } from './wire';

type Fields = Map<string, string>;

const ARGON2_LIMITS = { memoryKiB: 1024 * 1024, work: 16 * 1024 * 1024 };
const CURVE_BYTES: Record<string, number> = { nistp256: 32, nistp384: 48, nistp521: 66 };

/** `X-Lines: N` stands for the N lines after it. */
function parseFields(text: string): Fields {
  const lines = text.split(/\r\n?|\n/);
  const fields: Fields = new Map();
  for (let at = 0; at < lines.length; at++) {
    const [, name = '', value = ''] = /^([\w-]+): ?(.*)$/s.exec(lines[at] ?? '') ?? [];
    const count = name.endsWith('-Lines') ? Math.max(0, Number.parseInt(value, 10) || 0) : 0;
    fields.set(name, count ? lines.slice(at + 1, at + 1 + count).join('') : name === 'Comment' ? value : value.trim());
    at += count;
  }
  return fields;
}

function field(fields: Fields, name: string): string {
  const value = fields.get(name);
  if (value === undefined) throw new YonderError('invalid', `It is a damaged PuTTY key: ${name} is missing.`);
  return value;
}

interface Secrets {
  cipherKey: Buffer;
  iv: Buffer;
  macKey: Buffer;
}

function version2Secrets(passphrase: string): Secrets {
  const sha1 = (prefix: Buffer | string): Buffer => createHash('sha1').update(prefix).update(passphrase).digest();
  const cipherKey = Buffer.concat([sha1(uint32(0)), sha1(uint32(1))], 32);
  return { cipherKey, iv: Buffer.alloc(16), macKey: sha1('putty-private-key-file-mac-key') };
}

async function version3Secrets(fields: Fields, passphrase: string): Promise<Secrets> {
  let bytes = Buffer.alloc(0);
  if (passphrase !== '') {
    const [memorySize, iterations] = [Number(field(fields, 'Argon2-Memory')), Number(field(fields, 'Argon2-Passes'))];
    if (!(memorySize <= ARGON2_LIMITS.memoryKiB && memorySize * iterations <= ARGON2_LIMITS.work)) {
      throw new YonderError('too-large', 'Its Argon2 settings ask for too much memory or time. Load it into Pageant.');
    }
    const { argon2d, argon2i, argon2id } = await import('hash-wasm');
    const flavour = field(fields, 'Key-Derivation');
    const derive = flavour === 'Argon2d' ? argon2d : flavour === 'Argon2i' ? argon2i : argon2id;
    const salt = Buffer.from(field(fields, 'Argon2-Salt'), 'hex');
    const parallelism = Number(field(fields, 'Argon2-Parallelism'));
    const options = { password: passphrase, salt, memorySize, iterations, parallelism, hashLength: 80 };
    bytes = Buffer.from(await derive(options), 'hex');
  }
  return { cipherKey: bytes.subarray(0, 32), iv: bytes.subarray(32, 48), macKey: bytes.subarray(48) };
}

function toJwk(publicKey: Buffer, privatePart: Buffer): JsonWebKey {
  const [open, secret] = [new WireReader(publicKey), new WireReader(privatePart)];
  const encode = (bytes: Buffer): string => bytes.toString('base64url');
  const type = open.text();
  if (type === 'ssh-ed25519') {
    return { kty: 'OKP', crv: 'Ed25519', x: encode(open.bytes()), d: encode(Buffer.concat([secret.bytes()], 32)) };
  }
  if (type === 'ssh-rsa') {
    const next = (reader: WireReader): bigint => BigInt(`0x0${reader.bytes().toString('hex')}`);
    const [e, n, d, p, q, qi] = [next(open), next(open), next(secret), next(secret), next(secret), next(secret)];
    const parts = Object.entries({ e, n, d, p, q, qi, dp: d % (p - 1n), dq: d % (q - 1n) }).map(([name, value]) => {
      const hex = value.toString(16);
      return [name, encode(Buffer.from(hex.length % 2 ? `0${hex}` : hex, 'hex'))];
    });
    return { kty: 'RSA', ...Object.fromEntries(parts) };
  }
  const curve = open.text();
  const size = CURVE_BYTES[curve] ?? 0;
  const [point, d] = [open.bytes(), withoutLeadingZeros(secret.bytes())];
  return {
    kty: 'EC',
    crv: curve.replace('nistp', 'P-'),
    x: encode(point.subarray(1, 1 + size)),
    y: encode(point.subarray(1 + size)),
    d: encode(Buffer.concat([Buffer.alloc(size - d.length), d])),
  };
}

export function parsePuttyKey(text: string): KeyFile {
  const fields = parseFields(text);
  const version = [2, 3].find((number) => fields.has(`PuTTY-User-Key-File-${number}`));
  if (!version) throw new YonderError('unsupported', 'Only versions 2 and 3 of PuTTY keys are supported.');
  const type = field(fields, `PuTTY-User-Key-File-${version}`);
  const encryption = field(fields, 'Encryption');
  const encrypted = encryption !== 'none';
  const publicKey = Buffer.from(field(fields, 'Public-Lines'), 'base64');
  const stored = Buffer.from(field(fields, 'Private-Lines'), 'base64');
  const mac = field(fields, 'Private-MAC').toLowerCase();
  if (!/^(ssh-rsa|ssh-ed25519|ecdsa-sha2-nistp\d+)$/.test(type)) return { publicKey, encrypted };

  const unlock = async (typed: string): Promise<PrivateKey | undefined> => {
    const passphrase = encrypted ? typed : '';
    if (encrypted && passphrase === '') return undefined;
    const { cipherKey, iv, macKey } =
      version === 2 ? version2Secrets(passphrase) : await version3Secrets(fields, passphrase);
    const decipher = encrypted ? createDecipheriv('aes-256-cbc', cipherKey, iv).setAutoPadding(false) : undefined;
    const privatePart = decipher ? Buffer.concat([decipher.update(stored), decipher.final()]) : stored;
    // PuTTY on Windows writes the comment in the system's code page.
    const intact = (['utf8', 'latin1'] as const).some((encoding) => {
      const signed = strings(type, encryption, Buffer.from(field(fields, 'Comment'), encoding), publicKey, privatePart);
      const hmac = createHmac(version === 2 ? 'sha1' : 'sha256', macKey);
      return hmac.update(signed).digest('hex') === mac;
    });
    if (intact) return toPrivateKey(createPrivateKey({ format: 'jwk', key: toJwk(publicKey, privatePart) }));
    if (encrypted) return undefined;
    throw new YonderError('invalid', 'It is a damaged PuTTY key: its checksum is wrong.');
  };
  return { publicKey, encrypted, unlock };
}
