import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadNameCodec, utf8Names } from './names';

it.each(['utf-8', 'latin1', 'windows-1252', 'gbk', 'shift_jis', 'euc-kr', 'big5'])(
  'keeps any bytes in %s',
  async (charset) => {
    const codec = await loadNameCodec(charset);
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 12 }), (bytes) => {
        expect(codec.encode(codec.decode(Buffer.from(bytes)))).toEqual(Buffer.from(bytes));
      }),
      { numRuns: 500 },
    );
  },
);

it('reads the valid part of a UTF-8 name as text', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => {
      expect(utf8Names.decode(Buffer.concat([Buffer.of(0xff), Buffer.from(text)]))).toBe(`\udcff${text}`);
    }),
  );
});

it('takes the name of a character set in any case, with stray spaces', async () => {
  expect((await loadNameCodec(' ISO-8859-1 ')).decode(Buffer.of(0xe9))).toBe('é');
});

it.each(['klingon', 'utf-16le', 'base64'])('refuses %s for file names', async (charset) => {
  await expect(loadNameCodec(charset)).rejects.toThrow(`"${charset}" is not a character set for file names.`);
});
