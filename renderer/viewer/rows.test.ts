import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { parseDestination } from './destination';
import { numberRows, PIECE, textRows } from './rows';
import { readSlice } from './slice';

const part = fc.oneof(
  fc.constantFrom('\n', '\r\n', 'a\n'),
  fc.tuple(fc.constantFrom('a', 'é', '😀', '\u0a0a'), fc.nat(3000)).map(([one, times]) => one.repeat(times)),
);

it('cuts the same short rows of whole characters, wherever it starts and ends', () => {
  const encodings = fc.constantFrom('utf-8', 'utf-16le', 'utf-16be');
  fc.assert(
    fc.property(fc.array(part), encodings, fc.nat(800), fc.nat(15_000), (parts, encoding, sixteens, length) => {
      const bytes = iconv.encode(parts.join(''), encoding);
      const all = textRows({ base: 0, bytes, reachesEnd: true }, encoding);
      expect(all.map((row) => new TextDecoder(encoding).decode(row.bytes)).join('')).toBe(parts.join(''));
      expect(all.filter(({ start, end }) => end - start > 2 * PIECE + 16)).toEqual([]);
      const base = sixteens * 16;
      const stretch = { base, bytes: bytes.subarray(base, base + length), reachesEnd: base + length >= bytes.length };
      const keys = (rows) => rows.map(({ start, end, continues }) => `${start} ${end} ${continues}`);
      expect(keys(all)).toEqual(expect.arrayContaining(keys(textRows(stretch, encoding))));
    }),
  );
});

it('reads little of a line of 1 GB', async () => {
  let bytesRead = 0;
  const read = async (from, to) => {
    bytesRead += to - from;
    return new Uint8Array(to - from).fill(120);
  };
  const rows = await readSlice(read, { size: 1e9, encoding: 'utf-8', wraps: false, offset: 5e8, margin: 100 });
  expect(rows).toHaveLength(201);
  expect(bytesRead).toBeLessThan(1e6);
});

it('numbers rows in both directions from a known line', () => {
  const rows = [false, true, false, false].map((continues, index) => ({ start: 10 + index, continues }));
  numberRows(rows, [{ offset: 12, line: 7 }]);
  expect(rows.map(({ line }) => line)).toEqual([6, 6, 7, 8]);
});

it.each([
  [' 1,200 ', true, { line: 1200 }],
  ['120', false, { offset: 120 }],
  ['12.5 %', true, { offset: 1000 }],
  ['@64', true, { offset: 64 }],
  ['0xFF', true, { offset: 255 }],
  ['END', true, { offset: 8000 }],
  ['900%', true, { offset: 8000 }],
  ['-1', true, undefined],
])('reads the destination %j', (typed, hasLines, expected) => {
  expect(parseDestination(typed, 8000, hasLines)).toEqual(expected);
});
