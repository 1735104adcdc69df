import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { listAll, namesIn } from '../testing/folders';
import { FILE, FOLDER, page, type Reply, ScriptedServer, serving, status } from '../testing/scripted-server';
import { encodePacket, type Packet, Type } from './packets';
import { Splitter } from './splitter';

const home = () => serving('/home', { '/home': { a: FILE }, '/other': { b: FILE } });

/** Its first folder pages are `reply`, `times` over. */
function listingWith(reply: Reply, times = 1) {
  const rest = home();
  let left = times;
  return new ScriptedServer((type, subject) => (type === Type.readdir && left-- > 0 ? reply : rest(type, subject)));
}

describe('a server that breaks the protocol', () => {
  it.each<[string, Reply, string]>([
    ['an oversized packet', Buffer.of(255, 255, 255, 255, 104), 'announced a packet of 4,294,967,295 bytes'],
    ['an empty packet', Buffer.alloc(4), 'announced a packet of 0 bytes'],
    ['text', Buffer.from('You have mail.\n'), 'sent "You have mail." in the midst of SFTP'],
    ['fewer names than announced', [Type.name, 0xffffffff, 'a', 'a', 0], 'ends in the middle of a field'],
    ['a name longer than its packet', [Type.name, 1, 5000], 'ends in the middle of a field'],
    ['endless extended attributes', [Type.name, 1, 'a', 'a', 0x80000000, 0xffffffff], 'ends in the middle of a field'],
    ['the wrong type', [Type.data, 'a'], 'wrong type (103)'],
    ['success in place of names', status(0), 'success without the answer'],
    ['an id nobody asked with', encodePacket(Type.status, [999_999, 0]), 'a request that was not made'],
  ])('with %s gets a sentence, and a new channel', async (_, reply, words) => {
    const { provider } = listingWith(reply);
    await expect(listAll(provider, '/home')).rejects.toMatchObject({
      code: 'protocol',
      message: expect.stringContaining(words),
    });
    expect(await namesIn(provider, '/home')).toEqual(['a']);
  });

  it.each([
    ['empty pages', page({}), 'no names and no end'],
    ['the same page', page(Object.fromEntries([...'abcdefghij'].map((name) => [name, FILE]))), 'repeats itself'],
  ])('with %s for ever is given up on', async (_, reply, words) => {
    await expect(listAll(listingWith(reply, Number.POSITIVE_INFINITY).provider, '/home')).rejects.toThrow(words);
  });

  it('cannot lead a listing out of its folder, or show a name twice', async () => {
    const { provider } = listingWith(
      page({ '../up': FILE, '/etc': FOLDER, '..': FOLDER, '': FILE, 'n\0l': FILE, a: FILE }),
    );
    expect(await namesIn(provider, '/home')).toEqual(['a']);
  });

  it('cannot steer a terminal through its error text', async () => {
    const { provider } = listingWith(status(4, 'bad\x1b[2J\nnews'));
    await expect(listAll(provider, '/home')).rejects.toThrow(
      'Cannot list "/home": the server says "bad\\x1B[2J\\nnews".',
    );
  });

  it('gives a result or an error of ours, whatever a reply holds', async () => {
    const types = fc.constantFrom(Type.status, Type.handle, Type.data, Type.name, Type.attrs, 0);
    const fields = fc.array(fc.oneof(fc.nat(16), fc.nat(0xffffffff), fc.string(), fc.uint8Array()), { maxLength: 8 });
    await fc.assert(
      fc.asyncProperty(fc.nat(14), types, fields, async (turn, type, rest) => {
        const script = home();
        let count = 0;
        const { provider } = new ScriptedServer((...request) =>
          count++ === turn ? [type, ...rest] : script(...request),
        );
        const calls = [provider.home(), provider.stat('/home'), listAll(provider, '/other')];
        for (const outcome of await Promise.allSettled(calls)) {
          if (outcome.status === 'rejected') expect(outcome.reason.name).toBe('YonderError');
        }
      }),
      { numRuns: 300 },
    );
  });

  it.each([
    [encodePacket(Type.version, [6]), 'speaks SFTP version 6'],
    [Buffer.alloc(70_000, 'y\n'), 'in place of SFTP'],
  ])('is refused at its hello %#', async (hello, words) => {
    await expect(new ScriptedServer(home(), hello).provider.home()).rejects.toThrow(words);
  });
});

it('finds the same packets wherever the stream is cut, after any text', () => {
  const bodies = fc.array(fc.uint8Array({ maxLength: 40 }));
  fc.assert(
    fc.property(fc.string(), bodies, fc.integer({ min: 1, max: 60 }), (noise, sent, step) => {
      const packets = sent.map((body) => encodePacket(Type.data, [body]));
      const stream = Buffer.concat([Buffer.from(noise), encodePacket(Type.version, [3]), ...packets]);
      const splitter = new Splitter();
      const found: Uint8Array[] = [];
      for (let at = 0; at < stream.length; at += step) {
        splitter.push(stream.subarray(at, at + step), (packet) => {
          if (packet.type === Type.data) found.push(new Uint8Array(packet.bytes()));
        });
      }
      expect(found).toEqual(sent);
    }),
  );
});

it('frees a chunk once all of it is copied, and none that a packet or another chunk still uses', () => {
  const bodies = [100_000, 10, 100_000].map((length, index) => Buffer.alloc(length, index + 1));
  const stream = Buffer.concat([
    encodePacket(Type.version, [3]),
    ...bodies.map((body) => encodePacket(Type.data, [body])),
  ]);
  const pieces = Array.from({ length: 7 }, (_, index) => stream.subarray(index * 30_000, (index + 1) * 30_000));
  const owned = pieces.map((piece) => Buffer.from(piece));
  for (const chunks of [pieces, owned]) {
    const splitter = new Splitter();
    const packets: Packet[] = [];
    for (const chunk of chunks) splitter.push(chunk, (packet) => packets.push(packet));
    expect(packets.slice(1).map((packet, index) => packet.bytes().equals(bodies[index] as Buffer))).toEqual([
      true,
      true,
      true,
    ]);
  }
  expect(stream.length).toBeGreaterThan(200_000);
  expect(owned.map(({ length }) => length)).toEqual([30_000, 0, 0, 30_000, 0, 0, 0]);
});

describe('round trips', () => {
  it('are two from a new channel to the end of the home listing', async () => {
    const server = new ScriptedServer(home());
    let atFirstBatch = 0;
    for await (const _ of server.provider.list(await server.provider.home())) atFirstBatch ||= server.roundTrips;
    expect(atFirstBatch).toBe(2);
    expect(server.requests.filter(([type]) => type === Type.opendir)).toEqual([[Type.opendir, '.']]);
  });

  it('leave no folder open when home is not listed', async () => {
    const server = new ScriptedServer(home());
    await server.provider.home();
    await vi.waitFor(() => expect(server.requests).toContainEqual([Type.close, '1']));
    expect(await namesIn(server.provider, '/home')).toEqual(['a']);
  });

  it('are few for a folder of 200 pages', async () => {
    const rest = home();
    let pages = 0;
    const server = new ScriptedServer((type, subject) => {
      if (type !== Type.readdir) return rest(type, subject);
      return ++pages <= 200 ? page({ [`file ${pages}`]: FILE }) : status(1);
    });
    expect(await listAll(server.provider, '/home')).toHaveLength(200);
    expect(server.roundTrips).toBeLessThan(12);
  });
});

describe("paths as Windows' OpenSSH reports them", () => {
  const folders = {
    '/': { 'C:': FOLDER, 'D:': FOLDER },
    '/C:/': { Users: FOLDER },
    '/C:/Users/alice': { 'notes.txt': FILE, '..\\..\\x': FILE },
  };
  const longName = (name: string) => `-rw-******    1 -        -               0 Jan  2 03:04 ${name}`;
  const windows = (path = '/C:/Users/alice') => new ScriptedServer(serving(path, folders, longName)).provider;

  it.each(['/C:/Users/alice', 'C:/Users/alice', 'C:\\Users\\alice'])('have one spelling for home %s', async (path) => {
    expect(await windows(path).home()).toBe('/C:/Users/alice');
  });

  it('have the drives as roots, and no owners', async () => {
    const provider = windows();
    expect(await provider.roots()).toMatchObject([
      { name: 'C:', path: '/C:', type: 'folder', owner: undefined },
      { name: 'D:', path: '/D:', type: 'folder' },
    ]);
    expect(await provider.stat('/C:')).toMatchObject({ type: 'folder', owner: undefined });
    expect(await listAll(provider, '/C:')).toMatchObject([{ path: '/C:/Users', owner: undefined, readable: true }]);
  });

  it('hold no name with a backslash', async () => {
    expect(await namesIn(windows(), '/C:/Users/alice')).toEqual(['notes.txt']);
  });
});
