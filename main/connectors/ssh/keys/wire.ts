import { createHash } from 'node:crypto';
import { YonderError } from '../../../../app/errors';

export function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** Each value after its length, as RFC 4251 has it. */
export function strings(...values: (string | Buffer)[]): Buffer {
  return Buffer.concat(values.flatMap((value) => [uint32(Buffer.byteLength(value)), Buffer.from(value)]));
}

export function withoutLeadingZeros(bytes: Buffer): Buffer {
  const start = bytes.findIndex((byte) => byte !== 0);
  return bytes.subarray(start < 0 ? bytes.length : start);
}

/** An unsigned big-endian number as the body of an mpint. */
export function mpint(bytes: Buffer): Buffer {
  const short = withoutLeadingZeros(bytes);
  return (short[0] ?? 0) & 0x80 ? Buffer.concat([Buffer.of(0), short]) : short;
}

export class WireReader {
  constructor(private rest: Buffer) {}

  take(length: number): Buffer {
    if (length > this.rest.length) throw new YonderError('invalid', 'The data is cut short.');
    const taken = this.rest.subarray(0, length);
    this.rest = this.rest.subarray(length);
    return taken;
  }

  uint32(): number {
    return this.take(4).readUInt32BE();
  }

  bytes(): Buffer {
    return this.take(this.uint32());
  }

  text(): string {
    return this.bytes().toString();
  }
}

/** The type that a public key names itself by, or '' if it is none. */
export function keyType(publicKey: Buffer): string {
  try {
    return new WireReader(publicKey).text();
  } catch {
    return '';
  }
}

/** The key of `TYPE BASE64`, if the two agree. */
export function decodePublicKey(type = '', base64 = ''): Buffer | undefined {
  const key = Buffer.from(base64, 'base64');
  return type !== '' && keyType(key) === type ? key : undefined;
}

export function fingerprint(publicKey: Buffer): string {
  return `SHA256:${createHash('sha256').update(publicKey).digest('base64').replace(/=+$/, '')}`;
}
