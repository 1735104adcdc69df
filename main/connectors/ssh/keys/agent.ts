import type { Duplex } from 'node:stream';
import agents from 'ssh2/lib/agent.js';
import { onAbort } from '../../../../app/abort';
import { cancelled, YonderError } from '../../../../app/errors';
import { strings, uint32, WireReader } from './wire';

const MESSAGE = { list: 11, listed: 12, sign: 13, signed: 14 };
const RSA_FLAGS: Record<string, number> = { 'rsa-sha2-256': 2, 'rsa-sha2-512': 4 };
const MAX_REPLY_BYTES = 256 * 1024;

/**
 * An agent behind a socket, a Windows pipe or the word `pageant`.
 * ssh2 only opens the stream: its own client drops certificates and security keys.
 */
export class Agent {
  constructor(private readonly address: string) {}

  async listKeys(signal: AbortSignal): Promise<Buffer[]> {
    const reply = await this.ask(Buffer.of(MESSAGE.list), MESSAGE.listed, signal);
    const keys: Buffer[] = [];
    for (let left = reply.uint32(); left > 0; left--) {
      keys.push(reply.bytes());
      reply.bytes();
    }
    return keys;
  }

  async sign(publicKey: Buffer, algorithm: string, data: Buffer, signal: AbortSignal): Promise<Buffer> {
    const request = [Buffer.of(MESSAGE.sign), strings(publicKey, data), uint32(RSA_FLAGS[algorithm] ?? 0)];
    return (await this.ask(Buffer.concat(request), MESSAGE.signed, signal)).bytes();
  }

  private ask(request: Buffer, expected: number, signal: AbortSignal): Promise<WireReader> {
    let stream: Duplex | undefined;
    let stopListening: (() => void) | undefined;
    return new Promise<WireReader>((resolve, reject) => {
      const fail = (): void => reject(new YonderError('unreachable', 'The agent does not answer.'));
      stopListening = onAbort(signal, () => reject(cancelled()));
      agents.createAgent(this.address).getStream?.((error, opened) => {
        if (error || !opened) return fail();
        stream = opened.on('error', fail).on('close', fail);
        if (signal.aborted) return void stream.destroy();
        let reply = Buffer.alloc(0);
        stream.on('data', (chunk: Buffer) => {
          reply = Buffer.concat([reply, chunk]);
          if (reply.length < 5) return;
          if (reply.readUInt32BE() > MAX_REPLY_BYTES || reply[4] !== expected) {
            reject(new YonderError('denied', 'The agent refused.'));
          } else if (reply.length >= 4 + reply.readUInt32BE()) resolve(new WireReader(reply.subarray(5)));
        });
        stream.write(strings(request));
      });
    }).finally(() => {
      stopListening?.();
      stream?.destroy();
    });
  }
}
