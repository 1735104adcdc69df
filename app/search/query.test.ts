import fc from 'fast-check';
import { expect, test } from 'vitest';
import { needlesOf } from './needles';
import { compileQuery, queryProblem } from './query';
import { expandTemplate } from './template';

test.each([
  [{ text: 'a.c' }, 'abc A.C', ['A.C']],
  [{ text: 'a.c', regex: true, caseSensitive: true }, 'abc A.C', ['abc']],
  [{ text: 'é', wholeWord: true }, 'café É _é', ['É']],
  [{ text: 'f(', wholeWord: true }, 'if(x) f(x)', ['f(']],
  [{ text: 'σ' }, 'Σς', ['Σ', 'ς']],
  [{ text: String.raw`\"a\-b\"`, regex: true }, '"a-b"', ['"a-b"']],
])('%j finds in %j', (query, line, found) => expect([...line.match(compileQuery(query))]).toEqual(found));

test.each([
  [{ text: '' }, /no text/],
  [{ text: 'a\nb' }, /line break/],
  [{ text: '(a', regex: true }, /not valid: unterminated group\.$/],
  [{ text: 'a'.repeat(10_001) }, /10,000 characters/],
])('a bad query is named: %#', (query, sentence) => expect(queryProblem(query)).toMatch(sentence));

test.each([
  ['error: .* failed$', ['error: ']],
  ['colou?r', ['colo']],
  ['(warn|error)\\s', ['warn', 'error']],
  ['x(?!longer)', ['x']],
  ['a|.', undefined],
  ['(abc)*', undefined],
  [`${'('.repeat(60)}a${')'.repeat(60)}`, undefined],
])('%s needs %j', (text, needed) => {
  expect(needlesOf({ text, regex: true, caseSensitive: true })?.map((needle) => needle.join(''))).toEqual(needed);
});

test('a line that matches holds a needle', () => {
  const tokens = String.raw`a b k é \d \w \b \1 . ^ $ | ( ) ) (?: (?= (?! (?<! (?<n> [ab] [^a] \x61 \u0062 \p{L} * + ? {2} {0,1} {1,} +?`;
  const joined = (parts, maxLength) => fc.array(fc.constantFrom(...parts), { maxLength }).map((all) => all.join(''));
  const lines = fc.sample(joined([...'aabbAkK\u212aéÉ1 '], 6), 300);
  let checked = 0;
  const property = fc.property(joined(tokens.split(' '), 6), fc.boolean(), (text, caseSensitive) => {
    const query = { text, regex: true, caseSensitive };
    const needles = queryProblem(query) ? undefined : needlesOf(query);
    if (!needles) return true;
    const holds = (line) =>
      needles.some((needle) => [...line].some((_, at) => needle.every((place, i) => place.includes(line[at + i]))));
    const pattern = compileQuery(query);
    const matching = lines.filter((line) => line.search(pattern) >= 0);
    checked += matching.length;
    return matching.every(holds);
  });
  fc.assert(property, { numRuns: 3000 });
  expect(checked).toBeGreaterThan(1000);
});

test.each([
  ['$2-$1', '-a'],
  ['$& $0 $$1', 'ab ab $1'],
  ['$10 $3 $<n> $<x>', 'a0 $3 a $<x>'],
  [String.raw`\n\t\\n`, '\r\n\t\\n'],
])('the replacement %s', (template, result) => {
  expect(expandTemplate(template, { groups: ['ab', 'a', undefined], named: { n: 'a' } }, '\r\n')).toBe(result);
});
