import { expect, test } from 'vitest';
import { NO_SELECTION, renamedId, selectByKey } from './selection';

const NAMES = ['aardvark', 'apple', 'b c', 'b d', 'cherry'];
const view = {
  count: NAMES.length,
  keyAt: (index) => NAMES[index],
  labelAt: (index) => NAMES[index],
  indexOf: (key) => NAMES.indexOf(key),
};
let clock = 0;

/** `pause` is a rest long enough to end a typed word. */
function after(...keys) {
  clock += 10_000;
  let selection = NO_SELECTION;
  for (const combination of keys) {
    clock += combination === 'pause' ? 1000 : 10;
    const held = {
      shiftKey: combination.includes('Shift+'),
      ctrlKey: combination.includes('Ctrl+'),
      metaKey: false,
      altKey: false,
    };
    selection =
      selectByKey(view, selection, { ...held, key: combination.split('+').at(-1), timeStamp: clock }, 3) ?? selection;
  }
  return [...selection.keys];
}

test.each([
  [['ArrowUp'], ['aardvark']],
  [['ArrowDown', 'PageDown', 'PageDown'], ['cherry']],
  [
    ['End', 'Shift+ArrowUp', 'Shift+ArrowUp', 'Shift+ArrowDown'],
    ['b d', 'cherry'],
  ],
  [
    ['Home', 'Ctrl+End', 'Ctrl+ '],
    ['aardvark', 'cherry'],
  ],
  [['Ctrl+a'], NAMES],
  [['b', ' ', 'D'], ['b d']],
  [['b', 'b', 'b'], ['b c']],
  [['a', 'a', 'r'], ['aardvark']],
  [['b', 'pause', 'c'], ['cherry']],
  [['c', 'x'], ['cherry']],
])('%j selects %j', (keys, selected) => expect(after(...keys)).toEqual(selected));

test('a rename reaches what is inside, and not what only starts alike', () => {
  expect(['/a', '/a/b', '/ab'].map((id) => renamedId(id, '/a', '/c'))).toEqual(['/c', '/c/b', '/ab']);
});
