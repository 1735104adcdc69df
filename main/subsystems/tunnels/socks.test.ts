import { Duplex } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSocksRequest } from './socks';

/** A client that sends `bytes` in pieces of `size`, and then ends. */
function clientOf(bytes, size) {
  let at = 0;
  const stream = new Duplex({
    read: () =>
      setImmediate(() => {
        stream.push(at < bytes.length ? bytes.subarray(at, at + size) : null);
        at += size;
      }),
    write: (_chunk, _, done) => done(),
  });
  return stream;
}

const request = fc
  .tuple(
    fc.nat(65535),
    fc.domain(),
    fc.ipV4().filter((address) => !address.startsWith('0.')),
  )
  .chain(([port, name, address]) => {
    const [portBytes, nameBytes, addressBytes] = [
      [port >> 8, port & 255],
      [...Buffer.from(name)],
      address.split('.').map(Number),
    ];
    return fc.constantFrom(
      { host: address, port, bytes: [4, 1, ...portBytes, ...addressBytes, 97, 0] },
      { host: name, port, bytes: [4, 1, ...portBytes, 0, 0, 0, 1, 0, ...nameBytes, 0] },
      { host: address, port, bytes: [5, 1, 0, 5, 1, 0, 1, ...addressBytes, ...portBytes] },
      { host: name, port, bytes: [5, 2, 2, 0, 5, 1, 0, 3, name.length, ...nameBytes, ...portBytes] },
      { host: `${'0000:'.repeat(7)}0001`, port, bytes: [5, 1, 0, 5, 1, 0, 4, ...Array(15).fill(0), 1, ...portBytes] },
    );
  });
const size = fc.integer({ min: 1, max: 40 });

test('a request is read however it is cut up, and what follows it is left', async () => {
  await fc.assert(
    fc.asyncProperty(request, size, async ({ host, port, bytes }, piece) => {
      const stream = clientOf(Buffer.from([...bytes, 1, 2, 3]), piece);
      expect((await readSocksRequest(stream)).target).toEqual({ host, port });
      expect([...Buffer.concat(await stream.toArray())]).toEqual([1, 2, 3]);
    }),
  );
});

test('a request that is cut short is refused', async () => {
  await fc.assert(
    fc.asyncProperty(request, size, fc.nat(), async ({ bytes }, piece, length) => {
      const stream = clientOf(Buffer.from(bytes.slice(0, length % bytes.length)), piece);
      await expect(readSocksRequest(stream)).rejects.toMatchObject({ code: 'protocol' });
    }),
  );
});

test.each([
  ['HTTP', [...Buffer.from('GET / HTTP/1.1')], /does not speak SOCKS/],
  ['BIND', [5, 1, 0, 5, 2, 0, 1, 127, 0, 0, 1, 0, 80], /other than CONNECT/],
  ['a login', [5, 1, 2], /a login/],
  ['a NUL in a name', [5, 1, 0, 5, 1, 0, 3, 3, 97, 0, 97, 0, 80], /no valid host name/],
  ['an endless name', [4, 1, 0, 80, 127, 0, 0, 1, ...Array(999).fill(97)], /too long/],
])('%s is refused', async (_, bytes, message) => {
  await expect(readSocksRequest(clientOf(Buffer.from(bytes), 9))).rejects.toThrow(message);
});
