import { PassThrough } from 'node:stream';
import { expect, it } from 'vitest';
import { discard } from '../files/buffers';
import { splitFrames } from './system/mux';
import { Link } from './transport/link';

const LARGE = 32 * 1024;

function frameOf(length: number): Buffer {
  const frame = Buffer.alloc(4 + length, 7);
  frame.writeUInt32BE(length);
  return frame;
}

it('frees a packet that has its memory to itself', () => {
  const packet = Buffer.alloc(LARGE + 20);
  discard(packet.subarray(10, 10 + LARGE));
  expect(packet.length).toBe(0);
});

it("loses no frame of the system's client when one is freed, wherever a read ends", () => {
  const lengths = [LARGE, 10, LARGE, 10];
  const bytes = Buffer.concat(lengths.map(frameOf));
  for (const first of [0, 100]) {
    for (let cut = LARGE; cut < LARGE + 40; cut++) {
      const seen = [];
      const read = splitFrames((frame) => {
        seen.push(frame.length);
        discard(frame);
      });
      for (const piece of [bytes.subarray(0, first), bytes.subarray(first, cut), bytes.subarray(cut)])
        read(Buffer.from(piece));
      expect(seen).toEqual(lengths);
    }
  }
});

it('never frees what a proxy or a jump host gave, which may hold the start of the next packet', async () => {
  const socket = new PassThrough();
  new Link({}, 'box', socket);
  const left = new Promise((resolve) =>
    socket.on('data', (chunk) => {
      discard(chunk.subarray(10, 10 + LARGE));
      resolve(chunk.length);
    }),
  );
  socket.write(Buffer.alloc(LARGE + 60));
  expect(await left).toBe(LARGE + 60);
});
