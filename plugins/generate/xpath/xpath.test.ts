import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { subtree } from '../model/node';
import { parseXml } from '../model/xml';
import { MODEL } from '../testing/harness';
import { evaluate } from './evaluate';
import { STANDARD_FUNCTIONS } from './functions';
import { parseXPath } from './parse';
import { asString, isNodes } from './values';

function value(xpath: string, node, variables = {}) {
  const scope = { variables: new Map(Object.entries(variables)), functions: STANDARD_FUNCTIONS, spend() {} };
  return evaluate(parseXPath(xpath), { node, position: 1, size: 1, scope, depth: 0 });
}

function shown(xpath: string, xml = MODEL) {
  const result = value(xpath, parseXml(xml).children[0], { 'a.b': 'dots', div: 4 });
  return isNodes(result)
    ? result.map((node) => (node.kind === 'element' ? node.name : node.text)).join(' ')
    : asString(result);
}

describe('XPath 1.0', () => {
  it.each([
    ["i/@v = '9' and i/@v != '9' and i/@v > '9.5'", 'true'],
    ["'10' < '9'", 'false'],
    ["i/@v + '1'", '11'],
    ["1 = true() and '' = false() and none = false()", 'true'],
    ['false() < i', 'true'],
    ["concat(1 div 0, ' ', 0 div 0, ' ', -1 div 10000000, ' ', 3.0, ' ', 7 mod -2)", 'Infinity NaN -0.0000001 3 1'],
    ['concat(i, *, $div, count (i))', 'xx43'],
    ['concat(sum(i/@v), string(), string-length(), round(2.5), floor(-0.5))', '21xy23-1'],
    ["substring('12345', 1.5, 2.6)", '234'],
    ["translate(normalize-space(' a  b '), 'ab', 'A')", 'A '],
    ['i[last()]/@v | i[position() = 1]/@v | @bar', 'ABCDEF 10 2'],
    ["i[@n = 'b'][2]/@v", '2'],
    ['i[3]/preceding-sibling::i[1]/@v', '9'],
    ['(i[3]/preceding-sibling::i)[1]/@v', '10'],
    ['i[0] | i[1.5] | i[-1] | i[4]', ''],
    ['$a.b', 'dots'],
  ])('%s', (xpath, result) => expect(shown(xpath)).toBe(result));

  const TREE =
    '<r xmlns="u" xmlns:p="v" xml:lang="en-GB"><a id="1"><b><c/></b><p:d/></a><!--k--><?go on?><e>t<f/></e></r>';
  it.each([
    ['//*/*', 'a b c p:d e f'],
    ['//c/ancestor::*', 'r a b'],
    ['//b/following::*', 'p:d e f'],
    ['//e/preceding::*', 'a b c p:d'],
    ['//e/preceding::*[1]', 'p:d'],
    ['//*[not(*)]/..', 'a b e'],
    ['a/p:* | a/d | a/p:d', 'p:d'],
    ["comment() | processing-instruction('go') | e/text()", 'k on t'],
    ['@*', 'en-GB'],
    ['namespace::p', 'v'],
    ["concat(local-name(//d), namespace-uri(//d), name(id('1')), lang('en'))", 'dvatrue'],
  ])('%s', (xpath, result) => expect(shown(xpath, TREE)).toBe(result));

  it('compares each kind of value with each as the standard says', () => {
    const values = {
      'i/@v': ['10', '9', '2'],
      'i/@n': ['b', 'a', 'b'],
      none: [],
      9: 9,
      0: 0,
      "'9.0'": '9.0',
      "'a'": 'a',
      "''": '',
      'true()': true,
      'false()': false,
    };
    const number = (one) => (one === '' ? Number.NaN : Number(one));
    const operators = { '=': (a, b) => a === b, '!=': (a, b) => a !== b, '<': (a, b) => a < b, '>=': (a, b) => a >= b };
    const compare = (sign, a, b) => {
      const kinds = [typeof a, typeof b];
      if (Array.isArray(a))
        return kinds[1] === 'boolean' ? compare(sign, a.length > 0, b) : a.some((one) => compare(sign, one, b));
      if (Array.isArray(b))
        return kinds[0] === 'boolean' ? compare(sign, a, b.length > 0) : b.some((one) => compare(sign, a, one));
      const convert = /[<>]/.test(sign)
        ? number
        : kinds.includes('boolean')
          ? Boolean
          : kinds.includes('number')
            ? number
            : String;
      return operators[sign](convert(a), convert(b));
    };
    for (const [left, a] of Object.entries(values)) {
      for (const [right, b] of Object.entries(values)) {
        for (const sign of Object.keys(operators)) {
          const xpath = `${left} ${sign} ${right}`;
          expect(`${xpath}: ${shown(xpath)}`).toBe(`${xpath}: ${compare(sign, a, b)}`);
        }
      }
    }
  });

  it('gives the nodes of any path once each, in document order', () => {
    const root = parseXml('<a><a><b/><a><b/></a><b/></a><b><a/></b></a>');
    const order = [...subtree(root)];
    const axes = 'child descendant parent ancestor following preceding following-sibling preceding-sibling self';
    const step = fc
      .tuple(fc.constantFrom(...axes.split(' ')), fc.constantFrom('a', 'b', '*', '*[1]'))
      .map((parts) => parts.join('::'));
    fc.assert(
      fc.property(fc.array(step, { minLength: 1, maxLength: 3 }), (steps) => {
        const oneByOne = steps.reduce((nodes, one) => nodes.flatMap((node) => value(one, node)), order);
        expect(value(`//${steps.join('/')}`, root).map(({ serial }) => serial)).toEqual(
          order.filter((node) => oneByOne.includes(node)).map(({ serial }) => serial),
        );
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('finds the same through an index, also after a change', () => {
    const root = parseXml(`<m>${Array.from({ length: 40 }, (_, at) => `<i k="${at % 20}"/>`).join('')}</m>`);
    const counts = (k) => [1, 2, 3].map(() => value('count(/m/i[@k = $k])', root, { k }));
    expect([counts('7'), counts(7), counts('07')]).toEqual([
      [2, 2, 2],
      [2, 2, 2],
      [0, 0, 0],
    ]);
    root.children[0].children[0].setAttribute('k', '7');
    expect(counts('7')).toEqual([3, 3, 3]);
  });

  it.each([
    ['$v', 'The variable $v is not defined.'],
    ['constructor()', 'There is no XPath function constructor().'],
    ['count(1)', 'count() needs nodes, not the number 1.'],
    ['not()', 'not() takes 1 argument, not 0.'],
    ['$div/a', 'A path from $div needs nodes'],
    ['sideways::a', 'is not an XPath expression'],
    [`${'('.repeat(300)}1${')'.repeat(300)}`, 'nested deeper than 200'],
  ])('refuses %#', (xpath, message) => expect(() => shown(xpath)).toThrow(message));
});

describe("JET's functions", () => {
  it.each([
    ["eval(concat('i[', 2, ']/@n'))", 'a'],
    ["sort(i, '@n')/@v", '9 10 2'],
    ["sort(i, '@v')/@v", '10 2 9'],
    ["sort(i, 'number(@v)')/@v", '2 9 10'],
    ["sort(i, '@n::descending')/@v", '10 2 9'],
    ["sort(i, '@n', '@v::descending')[2]/@v", '2'],
    ["concat(isVariableDefined('a.b'), isVariableDefined('v'))", 'truefalse'],
    ["concat(lower-case('ÄB'), upper-case('äb'), lowercaseFirst('AB'), uppercaseFirst('ab'))", 'äbÄBaBAb'],
    ["concat(trimWhitespace(' a b\n'), removeWhitespace(' a\tb '))", 'a bab'],
    ["camelCase('my big-DOG')", 'MyBigdog'],
    ["concat(className('a.b.C'), ' ', packageName('a.b.C'), ' ', className('C'), packageName('C'))", 'C a.b C'],
    [`xmlEncode('<a b="&">')`, '&lt;a b=&quot;&amp;&quot;&gt;'],
    ["escapeJavaWhitespace('a\tb\r\n')", 'a\\tb\\r\\n'],
    ["propertiesEncode(' a=é b\\\n')", '\\ a\\=\\u00E9 b\\\\\\n'],
    [
      "concat(cardinality(none, '01'), cardinality(i[1], '1'), cardinality(i, 'm'), cardinality(i, '01'))",
      'truetruetruefalse',
    ],
  ])('%s', (xpath, result) => expect(shown(xpath)).toBe(result));
});
