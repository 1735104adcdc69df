import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseClauses, parseManifest } from './bundle-manifest';
import { checkFilter } from './filter';
import { parseProperties } from './properties';
import { compareVersions, inRange, matchRange, parseRange, parseVersion, selects } from './version';
import { element, parseXml, printXml } from './xml';

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
const SAVED_AS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(text, 'latin1'),
  (text) => Buffer.from(`\n${text.replaceAll('\n', '\r\n')}`),
  (text) => Buffer.from(text.replaceAll('\n', '\r')),
  utf16,
  (text) => utf16(text).swap16(),
  (text) => utf16(text).subarray(2),
];

it('reads each format however it was saved', () => {
  for (const save of SAVED_AS) {
    const headers = parseManifest(save('bundle-name:  Zo\n ë \n\nBundle-Version: 1\n\nName: a\nBundle-Version: 2'));
    expect([headers('Bundle-Name'), headers('Bundle-Version')]).toEqual(['Zoë', '1']);
    expect([...parseProperties(save('# a\\\n a\\ b : Zo\\\n  ë\\u0021\\n\nempty\nc=d=\\\\\n'))]).toEqual([
      ['a b', 'Zoë!\n'],
      ['empty', ''],
      ['c', 'd=\\'],
    ]);
    expect(parseXml(save('<?xml version="1.0" encoding="UTF-8"?>\n<a b="Zoë"/>'), 'f', 'a').attributes.b).toBe('Zoë');
  }
});

it('joins a manifest line that is wrapped anywhere, also inside a character', () => {
  const value = fc.string({ unit: 'grapheme', minLength: 1 }).filter((text) => text.trim() === text);
  fc.assert(
    fc.property(value, fc.nat(), (text, cut) => {
      const bytes = Buffer.from(`Key: ${text}`);
      const at = 1 + (cut % bytes.length);
      expect(
        parseManifest(Buffer.concat([bytes.subarray(0, at), Buffer.from('\r\n '), bytes.subarray(at)]))('key'),
      ).toBe(text);
    }),
  );
});

it('splits clauses outside quotes only', () => {
  const [first, second] = parseClauses('a; b ;version="[1,2)";uses:="x,y;z=1" , c,');
  expect([first.names, [...first.attributes], [...first.directives], second.names]).toEqual([
    ['a', 'b'],
    [['version', '[1,2)']],
    [['uses', 'x,y;z=1']],
    ['c'],
  ]);
  expect(() => parseClauses('a;version="[1,2)')).toThrow('not closed');
});

it('reads back any text that it writes as XML, and keeps the markup of an entry', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'a<>&\'"\n\r\té😀]') }), (value) => {
      const printed = printXml(element('a', {}, [element('b', { value })]));
      const [read] = parseXml(Buffer.from(printed), 'f', 'a').children;
      expect([read.attributes.value, `  ${read.source}\n`]).toEqual([value, printXml(element('b', { value }), '  ')]);
    }),
  );
  expect(printXml(element('a', { b: '\0\ud800x' }))).toBe("<a b='x'/>\n");
});

it('refuses XML that is deep, broken, of another kind or has entities of its own', () => {
  const parse = (text: string) => () => parseXml(Buffer.from(text), 'f.xml', 'a');
  expect(parse('<a>'.repeat(100_000))).toThrow('nested over 100 deep');
  expect(parse('<a>\n<b></a>')).toThrow('f.xml, line 2: this is not valid XML');
  expect(parse('<b/>')).toThrow('it holds <b>, where <a> is expected');
  expect(parse('<!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]><a>&e;</a>')).toThrow('undefined entity');
});

it('pads, orders and matches versions', () => {
  expect(['', ' 1 ', '01.2', '1.2.3.v_1-a'].map(parseVersion)).toEqual(['0.0.0', '1.0.0', '1.2.0', '1.2.3.v_1-a']);
  for (const bad of ['1.x', '1.2.3.', '1.2.3.a/b', '1.0.0-SNAPSHOT', '9999999999'])
    expect(() => parseVersion(bad)).toThrow();
  for (const bad of ['[1,2', '[2,1]', '[1,1)', '1,2']) expect(() => parseRange(bad)).toThrow('range');
  expect(parseRange(' ( 1 , 2.1 ] ')).toBe('(1.0.0,2.1.0]');
  expect(['1.10.0', '1.9.0.a', '1.9.0'].sort(compareVersions)).toEqual(['1.9.0', '1.9.0.a', '1.10.0']);
  expect(['1.0.0', '1.0.0.v1', '1.0.01', '1.0.10'].filter((one) => selects('1.0.0.qualifier', one))).toHaveLength(2);
  const version = fc.tuple(fc.nat(2), fc.nat(2), fc.nat(2));
  fc.assert(
    fc.property(version, version, (a, b) => {
      const fits = (match: string) => inRange(b.join('.'), matchRange(a.join('.'), match));
      const isLater = b.join('') >= a.join('');
      if (a.join('') === '000') return;
      expect(['perfect', 'equivalent', 'compatible', 'greaterOrEqual'].map(fits)).toEqual(
        [3, 2, 1, 0].map((same) => isLater && a.slice(0, same).join() === b.slice(0, same).join()),
      );
    }),
  );
});

it('lets only whole filters through', () => {
  for (const good of ['(a=b)', '(& (a=b) (|(c>=1)(!(d=\\))))) ']) expect(checkFilter(good)).toBe(good.trim());
  for (const bad of ['a=b', '(&(a=b)', '(a=b)(c=d)', '(&)', '(a)'])
    expect(() => checkFilter(bad)).toThrow('is no filter');
});
