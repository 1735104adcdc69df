import { history, redo, undo } from '@codemirror/commands';
import { EditorState, type Transaction } from '@codemirror/state';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fileText, isSameText, keepEndings, splitEndings } from './endings';

const texts = fc.array(fc.constantFrom('a', 'b', '\n', '\r\n', '\r'), { maxLength: 14 }).map((all) => all.join(''));
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom('', 'x', '\n', 'x\ny')), { maxLength: 6 });

test('every line keeps its ending through edits, undo and redo', () => {
  fc.assert(
    fc.property(texts, edits, (text, steps) => {
      const { doc, endings } = splitEndings(text);
      const first = EditorState.create({ doc, extensions: [keepEndings(endings), history()] });
      const view = {
        state: first,
        dispatch(transaction: Transaction) {
          view.state = transaction.state;
        },
      };
      const model: string[] = text.match(/\r\n|./gs) ?? [];
      for (const [start, length, insert] of steps) {
        const from = start % (model.length + 1);
        view.dispatch(view.state.update({ changes: { from, to: Math.min(from + length, model.length), insert } }));
        model.splice(from, length, ...[...insert].map((typed) => (typed === '\n' ? endings.usual : typed)));
        expect(fileText(view.state)).toBe(model.join(''));
      }
      while (undo(view));
      expect([fileText(view.state), isSameText(view.state, first)]).toEqual([text, true]);
      while (redo(view));
      expect(fileText(view.state)).toBe(model.join(''));
    }),
    { seed: 7, numRuns: 1000 },
  );
});

test('new lines get the most common ending', () => {
  expect(['', 'a\rb', 'a\nb\r\nc\r\n'].map((text) => splitEndings(text).endings.usual)).toEqual(['\n', '\r', '\r\n']);
});
