import {
  findNext,
  findPrevious,
  replaceAll,
  replaceNext,
  SearchQuery,
  search,
  setSearchQuery,
} from '@codemirror/search';
import { EditorState } from '@codemirror/state';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findAll } from './find-all';
import { MatchedQuery } from './matched-query';

/** The text and the selection after each command. */
function play(doc, commands, queryFor) {
  const view = {
    state: EditorState.create({ doc, extensions: search() }),
    plugin: () => null,
    dispatch(spec) {
      view.state = view.state.update(spec).state;
    },
  };
  return commands.map((command) => {
    view.dispatch({ effects: setSearchQuery.of(queryFor(view.state.doc)) });
    command(view);
    const { from, to } = view.state.selection.main;
    return [view.state.doc.toString(), from, to];
  });
}

const matched = (query) => (doc) =>
  new MatchedQuery(new SearchQuery(query), { doc, matches: findAll({ query, text: doc.toString() }) });

test("finds and replaces as CodeMirror's own search does", () => {
  const docs = fc.string({ unit: fc.constantFrom('a', 'b', 'B', ' ', '\n'), maxLength: 30 });
  const queries = fc.record({
    search: fc.constantFrom('a', '(a)(b)', 'a\\sb', 'b[a ]'),
    replace: fc.constantFrom('', 'x', '<$&>', '$2$1$$'),
    caseSensitive: fc.boolean(),
    regexp: fc.constant(true),
  });
  const commands = fc.array(fc.constantFrom(findNext, findPrevious, replaceNext, replaceAll), { maxLength: 5 });
  fc.assert(
    fc.property(docs, queries, commands, (doc, query, steps) => {
      expect(play(doc, steps, matched(query))).toEqual(play(doc, steps, () => new SearchQuery(query)));
    }),
    { seed: 1, numRuns: 400 },
  );
});

test('never runs the expression itself', () => {
  const doc = `${'a'.repeat(80)}!`;
  const query = new MatchedQuery(new SearchQuery({ search: '(a+)+$', regexp: true }));
  const commands = [findNext, findPrevious, replaceNext, replaceAll];
  expect(play(doc, commands, () => query)).toEqual(commands.map(() => [doc, 0, 0]));
});

test('a group that took no part is replaced by nothing', () => {
  const query = { search: '(a)|(b)', replace: '[$1]', regexp: true };
  expect(play('ab', [replaceAll], matched(query))[0][0]).toBe('[a][]');
});
