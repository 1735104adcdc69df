import { posix, win32 } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { namesInside, packArchive, readArchive } from './contents';
import { parseIndex, printIndex, type Release } from './index-file';
import { compareVersions, VERSION } from './versions';

const SEEDED = { seed: 11 };
const { signal } = new AbortController();
const version = fc.oneof(fc.stringMatching(/^\d\.\d{1,2}\.\d(-[ab]\.\d|\.v\d)?$/), fc.stringMatching(VERSION));
const release: Release = {
  id: 'a',
  version: '1.0.0',
  name: 'Ä',
  categories: [],
  apiVersion: '^1',
  file: 'a.zip',
  size: 1,
  sha256: '0'.repeat(64),
};

it('puts versions in one order', () => {
  const rising = ['0.9', '1.0.0-beta.2', '1.0.0-beta.10', '1.0.0', '1.0.0.v9', '1.0.0.v10', '1.2.0', '1.10.0'];
  expect([...rising].reverse().sort(compareVersions)).toEqual(rising);
  fc.assert(
    fc.property(fc.array(version), (all) => {
      expect([...all].sort(compareVersions)).toEqual([...all].reverse().sort(compareVersions));
    }),
    SEEDED,
  );
});

it('reads an index in any encoding, and keeps keys that it does not know', () => {
  fc.assert(
    fc.property(version, fc.string({ unit: 'grapheme' }), (own, name) => {
      const index = { version: 1 as const, later: 1, plugins: [{ ...release, version: own, name, signature: 'x' }] };
      const text = `\ufeff${printIndex(index).toString().replaceAll('\n', '\r\n')}`;
      for (const encoding of ['utf8', 'utf16le'] as const)
        expect(parseIndex(Buffer.from(text, encoding), 'i')).toEqual(index);
    }),
    SEEDED,
  );
});

it.each([
  ['<html>', /not JSON/],
  ['', /is empty/],
  ['{\n"version": 1,\n}', /not JSON at line 3/],
  ['['.repeat(100_000), /not JSON/],
  ['null', /not valid at the top/],
  ['{"version":2}', /format 2, which needs a newer Yonder/],
  [JSON.stringify({ version: 1, plugins: [{ ...release, id: '../a' }] }), /plugins\.0\.id/],
  [JSON.stringify({ version: 1, plugins: [{ ...release, sha256: '' }] }), /plugins\.0\.sha256/],
])('says what is wrong with the index %#', (text, message) => {
  expect(() => parseIndex(Buffer.from(text), 'i')).toThrow(message);
});

it('takes no path that leaves its folder on any system', () => {
  const path = fc.array(fc.constantFrom('a', '..', '.', '/', '\\', 'C:'), { maxLength: 8 }).map((all) => all.join(''));
  fc.assert(
    fc.property(path, (given) => {
      let names: string[];
      try {
        names = namesInside(given, 's');
      } catch (error) {
        return void expect(error).toMatchObject({ code: 'denied' });
      }
      expect(`${posix.join('/top', ...names)}/`).toMatch(/^\/top\//);
      expect(`${win32.join('D:\\top', ...names)}\\`).toMatch(/^D:\\top\\/);
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

it('unpacks what it packed', async () => {
  const file = fc.record({
    path: fc.stringMatching(/^(ü\/)?[a-z]{1,4}$/),
    bytes: fc.uint8Array(),
    isProgram: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(file), async (more) => {
      const all = [{ path: 'plugin.json', bytes: new Uint8Array(), isProgram: false }, ...more];
      const files = all.map((one) => ({ ...one, bytes: Buffer.from(one.bytes) }));
      const archive = await packArchive({ name: 'folder', files }, 'id');
      expect(await readArchive(archive, 'a.zip', 'a', signal)).toEqual({ name: 'id', files });
    }),
    { ...SEEDED, numRuns: 20 },
  );
});
