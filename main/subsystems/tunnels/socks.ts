// The server's side of SOCKS 4, 4a and 5 (RFC 1928), for CONNECT without a login, as ssh has it.
import type { Duplex } from 'node:stream';
import { YonderError } from '../../../app/errors';

const CONNECT = 1;
const MAX_TEXT_BYTES = 255;
const V5 = { noLogin: 0, noMethod: 0xff, ok: 0, failed: 1, badCommand: 7, badAddress: 8, ipv4: 1, name: 3, ipv6: 4 };
const V4 = { ok: 90, failed: 91 };

interface SocksRequest {
  target: { host: string; port: number };
  /** Tells the client whether the target was reached. */
  reply(reached: boolean): void;
}

/** Takes no more than `length`, so whatever the client sends early stays in the stream. */
function take(stream: Duplex, length: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const attempt = (): void => {
      const bytes: Buffer | null = length === 0 ? Buffer.alloc(0) : stream.read(length);
      if (!bytes && !stream.readableEnded && !stream.destroyed) return;
      stream.off('readable', attempt).off('end', attempt).off('close', attempt);
      if (bytes?.length === length) resolve(bytes);
      else reject(new YonderError('protocol', 'A client hung up within its SOCKS request.'));
    };
    stream.on('readable', attempt).on('end', attempt).on('close', attempt);
    attempt();
  });
}

async function takeByte(stream: Duplex): Promise<number> {
  return (await take(stream, 1)).readUInt8();
}

async function takeUntilZero(stream: Duplex): Promise<string> {
  const bytes: number[] = [];
  for (let byte = await takeByte(stream); byte !== 0; byte = await takeByte(stream)) {
    if (bytes.push(byte) > MAX_TEXT_BYTES) throw new YonderError('protocol', 'A SOCKS request has too long a name.');
  }
  return Buffer.from(bytes).toString();
}

function refuse(stream: Duplex, reply: Buffer, what: string): never {
  stream.write(reply);
  throw new YonderError('unsupported', `A SOCKS client asked for ${what}, which is not supported.`);
}

async function readVersion4(stream: Duplex): Promise<SocksRequest> {
  const answer = (status: number): Buffer => Buffer.of(0, status, 0, 0, 0, 0, 0, 0);
  const head = await take(stream, 7);
  // The user's name.
  await takeUntilZero(stream);
  const address = head.readUInt32BE(3);
  const host = address > 0 && address < 256 ? await takeUntilZero(stream) : head.subarray(3).join('.');
  if (head[0] !== CONNECT) refuse(stream, answer(V4.failed), 'a command other than CONNECT');
  return {
    target: { host, port: head.readUInt16BE(1) },
    reply: (reached) => stream.write(answer(reached ? V4.ok : V4.failed)),
  };
}

async function readVersion5(stream: Duplex): Promise<SocksRequest> {
  const answer = (status: number): Buffer => Buffer.of(5, status, 0, V5.ipv4, 0, 0, 0, 0, 0, 0);
  const methods = await take(stream, await takeByte(stream));
  if (!methods.includes(V5.noLogin)) refuse(stream, Buffer.of(5, V5.noMethod), 'a login');
  stream.write(Buffer.of(5, V5.noLogin));
  const [, command, , type] = await take(stream, 4);
  let host: string;
  if (type === V5.ipv4) host = (await take(stream, 4)).join('.');
  else if (type === V5.name) host = (await take(stream, await takeByte(stream))).toString();
  else if (type === V5.ipv6) host = (await take(stream, 16)).toString('hex').replace(/.{4}(?!$)/g, '$&:');
  else refuse(stream, answer(V5.badAddress), 'an unknown kind of address');
  const port = (await take(stream, 2)).readUInt16BE();
  if (command !== CONNECT) refuse(stream, answer(V5.badCommand), 'a command other than CONNECT');
  return { target: { host, port }, reply: (reached) => stream.write(answer(reached ? V5.ok : V5.failed)) };
}

export async function readSocksRequest(stream: Duplex): Promise<SocksRequest> {
  const version = await takeByte(stream);
  if (version !== 4 && version !== 5) throw new YonderError('protocol', 'A client does not speak SOCKS 4 or 5.');
  const request = await (version === 4 ? readVersion4(stream) : readVersion5(stream));
  // sshd ends the whole link for a name with a NUL in it.
  if (/^[^\p{Cc}]+$/u.test(request.target.host)) return request;
  request.reply(false);
  throw new YonderError('protocol', 'A SOCKS request has no valid host name.');
}
