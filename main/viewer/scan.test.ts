import fc from 'fast-check';
import { expect, it } from 'vitest';
import { encode, hexNeedle, textNeedle } from './needle';
import { find, findLastLines, findLine } from './scan';

const fileOf = (bytes) => ({ size: bytes.length, read: async (at, length) => bytes.subarray(at, at + length) });
const textOf = (minLength, maxLength) => fc.string({ unit: fc.constantFrom(...'aAéÉ.\n\u0a00'), minLength, maxLength });
const encodings = fc.constantFrom('utf-8', 'utf-16le', 'utf-16be');
const chunks = fc.record({ largestChunk: fc.integer({ min: 1, max: 9 }) });

it('finds what a search of the whole text finds, across any chunks', async () => {
  const cases = [textOf(0, 40), textOf(1, 3), encodings, fc.nat(40), fc.boolean(), fc.boolean(), chunks];
  await fc.assert(
    fc.asyncProperty(...cases, async (text, sought, encoding, from, backwards, matchCase, options) => {
      const offsetOf = (index) => encode(text.slice(0, index), encoding).length;
      const [all, part] = [text, sought].map((one) => (matchCase ? one : one.toLowerCase()));
      const index = backwards ? (from === 0 ? -1 : all.lastIndexOf(part, from - 1)) : all.indexOf(part, from);
      const needle = textNeedle(sought, encoding, matchCase);
      expect(await find(fileOf(encode(text, encoding)), needle, offsetOf(from), backwards, options)).toEqual(
        index < 0 ? undefined : { start: offsetOf(index), end: offsetOf(index + part.length) },
      );
    }),
    { numRuns: 400 },
  );
});

it('finds lines from the start, with what it counted before, and from the end', async () => {
  await fc.assert(
    fc.asyncProperty(
      textOf(1, 60),
      encodings,
      fc.array(fc.integer({ min: 1, max: 9 })),
      chunks,
      async (text, encoding, asked, options) => {
        const [lines, known] = [text.split(/(?<=\n)/), []];
        for (const wanted of asked) {
          const line = Math.min(wanted, lines.length);
          const offset = encode(lines.slice(0, line - 1).join(''), encoding).length;
          const file = fileOf(encode(text, encoding));
          expect(await findLine(file, wanted, encode('\n', encoding), known, options)).toEqual({ line, offset });
          const start = await findLastLines(fileOf(Buffer.from(text)), wanted, options);
          expect(Buffer.from(text).subarray(start).toString()).toBe(lines.slice(-wanted).join(''));
        }
      },
    ),
  );
});

it('reads bytes as people type them, and names what cannot be sought', async () => {
  expect(await find(fileOf(Buffer.from('x\x7fEL')), hexNeedle('0x7f, 45 4C'), 0, false)).toEqual({ start: 1, end: 4 });
  expect(() => hexNeedle('7')).toThrow('pairs');
  expect(() => textNeedle('€', 'iso-8859-1', false)).toThrow('cannot hold "€"');
});
