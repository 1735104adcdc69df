import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { ENCODINGS } from '../../app/editor/encodings';
import { decodeFile, detectFormat, encodeFile } from './text-file';

const RUSSIAN = '# Настройки сервера, которые нельзя менять без согласования с администратором\nport=80\n';
const CHINESE = '# 这是服务器的配置文件，请不要在没有管理员同意的情况下修改其中的内容。\nport=80\n';
const JAPANESE = '# これはサーバーの設定ファイルです。管理者の許可なく変更しないでください。\nport=80\n';

test.each([
  ['utf-8', false, ''],
  ['utf-8', false, 'café 😀\n'],
  ['utf-8', true, 'café\r\n'],
  ['utf-16le', true, 'café 😀\r\n'],
  ['utf-16be', true, CHINESE],
  ['utf-16le', false, 'port=80\r\n'],
  ['utf-16be', false, 'port=80\r\n'],
  ['iso-8859-1', false, '#!/bin/sh\r\necho "Größe: café"\r\n'],
  ['windows-1252', false, 'price: 5 € for a “café”\n'],
  ['windows-1251', false, RUSSIAN],
  ['koi8-r', false, RUSSIAN],
  ['gb18030', false, CHINESE],
  ['shift_jis', false, JAPANESE],
  ['euc-jp', false, JAPANESE],
])('detects %s, mark %s', (encoding, bom, text) => {
  expect(decodeFile(iconv.encode(text, encoding, { addBOM: bom }))).toEqual({ encoding, bom, text });
});

test("the connection's character set comes after valid UTF-8, and before a guess", () => {
  expect(decodeFile(Buffer.from('é'), { charset: 'koi8-r' })?.text).toBe('é');
  expect(decodeFile(Buffer.of(0xc4, 0xc1), { charset: ' KOI8-R ' })?.text).toBe('да');
});

test('UTF-8 with a stray byte, or cut within a character, is still UTF-8', () => {
  const bytes = Buffer.concat([Buffer.from('ééé '), Buffer.of(0xe9)]);
  expect(decodeFile(bytes)).toEqual({ encoding: 'utf-8', bom: false, text: 'ééé \udce9' });
  expect(detectFormat(Buffer.from('aé').subarray(0, 2), undefined, true)?.encoding).toBe('utf-8');
});

test.each([[[0x7f, 0x45, 0x4c, 0x46, 2, 1, 0, 0]], [[0, 0, 0, 0]], [[1, 0, 2, 0]], [[0xff, 0xfe, 0, 0, 97, 0, 0, 0]]])(
  '%j is binary',
  (bytes) => expect(decodeFile(Buffer.from(bytes))).toBeUndefined(),
);

test('any bytes come back as they were, in every encoding', () => {
  const encodings = fc.constantFrom(undefined, ...Object.keys(ENCODINGS));
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 40, size: 'max' }), encodings, (some, encoding) => {
      const bytes = Buffer.from(some.subarray(encoding?.startsWith('utf-16') ? some.length % 2 : 0));
      const file = decodeFile(bytes, { encoding });
      if (file) expect(encodeFile(file)).toEqual(bytes);
      else expect(bytes.includes(0)).toBe(true);
    }),
    { seed: 7, numRuns: 4000 },
  );
});

test('a character that does not fit is reported with its place', () => {
  const encode = (text: string, encoding: string) => () => encodeFile({ text, encoding, bom: false });
  expect(encode('a\r\nb\r\udce9é€', 'iso-8859-1')).toThrow(`Latin-1 can't hold "€" (U+20AC) at line 3, column 3.`);
  expect(encode('中😀', 'shift_jis')).toThrow('(U+1F600) at line 1, column 2');
  expect(encode('\ufffd', 'windows-1252')).toThrow('U+FFFD');
  expect(encode('😀\ud83d', 'utf-8')).toThrow('(U+D83D) at line 1, column 2');
  expect(encode('a', 'base64')).toThrow('not an encoding');
});
