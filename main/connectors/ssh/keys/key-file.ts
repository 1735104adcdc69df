import { createPrivateKey, type KeyObject } from 'node:crypto';
import keyParser from 'ssh2/lib/protocol/keyParser.js';
import { YonderError } from '../../../../app/errors';
import { type KeyFile, type PrivateKey, toPrivateKey } from './private-key';
import { parsePuttyKey } from './putty';
import { decodePublicKey, keyType, WireReader } from './wire';

function unlockWithSsh2(pem: string, passphrase: string | undefined): PrivateKey | undefined {
  if (passphrase === '') return undefined;
  const key = keyParser.parseKey(pem, passphrase);
  if (!(key instanceof Error)) return { publicKey: key.getPublicSSH(), secret: createPrivateKey(key.getPrivatePEM()) };
  if (passphrase !== undefined && /passphrase|authenticate data|decrypt/i.test(key.message)) return undefined;
  throw new YonderError('invalid', `${key.message}.`);
}

function parseOpenSshKey(pem: string, body: string): KeyFile {
  const reader = new WireReader(Buffer.from(body, 'base64'));
  reader.take('openssh-key-v1\0'.length);
  const [cipher] = [reader.text(), reader.text(), reader.bytes(), reader.uint32()];
  const publicKey = reader.bytes();
  const encrypted = cipher !== 'none';
  if (keyType(publicKey).startsWith('sk-') || cipher.startsWith('chacha20')) {
    return { publicKey, encrypted, needsOpenSsh: true };
  }
  return { publicKey, encrypted, unlock: async (typed) => unlockWithSsh2(pem, encrypted ? typed : undefined) };
}

function parsePemKey(pem: string, label: string): KeyFile {
  const encrypted = label === 'ENCRYPTED ' || pem.includes('Proc-Type: 4,ENCRYPTED');
  const unlock = async (passphrase: string): Promise<PrivateKey | undefined> => {
    if (label === 'DSA ') return unlockWithSsh2(pem, encrypted ? passphrase : undefined);
    let secret: KeyObject;
    try {
      secret = createPrivateKey({ key: pem, passphrase });
    } catch (cause) {
      if (encrypted) return undefined;
      throw new YonderError('invalid', 'It is a damaged PEM key.', { cause });
    }
    return toPrivateKey(secret);
  };
  return { encrypted, unlock };
}

/** A private key in OpenSSH's, PEM, PKCS8 or PuTTY's format, or a public key or certificate. */
export function parseKeyFile(text: string): KeyFile {
  if (text.trimStart().startsWith('PuTTY-User-Key-File-')) return parsePuttyKey(text.trimStart());
  const lines = text.split(/\r\n?|\n/).map((line) => line.trim());
  const start = lines.findIndex((line) => /^-----BEGIN (\w+ )?PRIVATE KEY-----$/.test(line));
  if (start >= 0) {
    const end = lines.findIndex((line, index) => index > start && line.startsWith('-----END '));
    if (end < 0) throw new YonderError('invalid', 'Its last line is missing.');
    const pem = lines.slice(start, end + 1).join('\n');
    const label = /BEGIN (\w+ )?PRIVATE/.exec(pem)?.[1] ?? '';
    return label === 'OPENSSH ' ? parseOpenSshKey(pem, lines.slice(start + 1, end).join('')) : parsePemKey(pem, label);
  }
  const [type, base64] = text.trim().split(/\s+/, 2);
  const publicKey = decodePublicKey(type, base64);
  if (publicKey) return { publicKey, encrypted: false };
  throw new YonderError('invalid', "It is not a key in OpenSSH's, PEM, PKCS8 or PuTTY's format.");
}
