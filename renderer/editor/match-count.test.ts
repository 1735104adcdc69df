import { SearchQuery } from '@codemirror/search';
import { EditorState } from '@codemirror/state';
import { expect, test } from 'vitest';
import { describeMatches } from './match-count';

test.each([
  ['', '', 'ab'],
  ['No matches', 'c', 'ab'],
  ['1 match', 'a', 'ab'],
  ['1 of 2 matches', 'b', 'abB'],
  ['3 matches', '^', 'a\nb\nc'],
  ['Not a valid expression', '(', 'ab'],
  ['Over 1,000 matches', 'a', 'a'.repeat(1001)],
  ['', 'a', 'a'.repeat(500_001)],
])('says %j of %j', (words, search, doc) => {
  const state = EditorState.create({ doc, selection: { anchor: 1, head: 2 } });
  expect(describeMatches(state, new SearchQuery({ search, regexp: true }))).toBe(words);
});
