import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeProperties, parseProperties } from './properties';

test.each([
  ['a=1\r\nb : 2\r  c 3\nd', { a: '1', b: '2', c: '3', d: '' }],
  ['# a=1\n ! b=2 \\\nc=#3', { c: '#3' }],
  ['a=one \\\n    two\\\\\nb=\\', { a: 'one two\\', b: '' }],
  ['a\\ b\\:c\\==\\ \\t\\u00e9\\q', { 'a b:c=': ' \téq' }],
  ['a==1\nb=1\nb=2 ', { a: '=1', b: '2 ' }],
])('reads %j', (text, pairs) => {
  expect(Object.fromEntries(parseProperties(text))).toEqual(pairs);
});

test('reads back any text that is escaped as Java does', () => {
  const escaped = (text: string) =>
    text
      .replace(/[ =:#!\\]/g, '\\$&')
      .replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const text = fc.oneof(fc.string(), fc.string({ unit: 'binary' }));
  fc.assert(
    fc.property(fc.array(fc.tuple(text, text)), (pairs) => {
      const lines = pairs.map((pair) => pair.map(escaped).join('='));
      expect(parseProperties(lines.join('\n'))).toEqual(new Map(pairs));
    }),
  );
});

test.each([
  ['utf8', ''],
  ['utf8', '\ufeff'],
  ['utf16le', '\ufeff'],
  ['latin1', ''],
] as const)('decodes %s %j', (encoding, mark) => {
  expect(decodeProperties(Buffer.from(`${mark}a=é`, encoding), 'a.properties')).toEqual(new Map([['a', 'é']]));
});
