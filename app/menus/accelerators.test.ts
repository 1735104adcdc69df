import fc from 'fast-check';
import { expect, test } from 'vitest';
import { displayAccelerator, type KeyPress, matchesAccelerator, normalizeAccelerator } from './accelerators';

const NOTHING: KeyPress = { key: '', code: '', ctrlKey: false, altKey: false, shiftKey: false, metaKey: false };

test.each([
  ['shift + control+k', 'Ctrl+Shift+K'],
  ['M1+M2+del', 'Mod+Shift+Delete'],
  ['Ctrl++', 'Ctrl++'],
  ['f12', 'F12'],
  ['Alt+ARROW_UP', 'Alt+ArrowUp'],
  ['Hyper+K', undefined],
  ['Ctrl+', undefined],
  ['F25', undefined],
  ['', undefined],
])('%j is spelled %s', (given, expected) => {
  expect(normalizeAccelerator(given)).toBe(expected);
});

test('the one spelling reads as itself', () => {
  const part = fc.constantFrom('ctrl', 'Cmd', 'M1', 'shift', '+', ' ', 'k', 'ß', 'İ', 'esc', 'space', 'F2', '');
  fc.assert(
    fc.property(fc.array(part, { maxLength: 3 }), (parts) => {
      const spelled = normalizeAccelerator(parts.join('+'));
      if (spelled !== undefined) expect(normalizeAccelerator(spelled)).toBe(spelled);
    }),
    { numRuns: 1000 },
  );
});

test.each<[string, Partial<KeyPress>, boolean, boolean]>([
  ['Mod+K', { key: 'k', ctrlKey: true }, false, true],
  ['Mod+K', { key: 'k', ctrlKey: true }, true, false],
  ['Mod+K', { key: 'k', metaKey: true }, true, true],
  ['Ctrl+K', { key: 'K', ctrlKey: true, shiftKey: true }, false, false],
  ['Ctrl++', { key: '+', ctrlKey: true, shiftKey: true }, false, true],
  ['Alt+K', { key: '˚', code: 'KeyK', altKey: true }, true, true],
  ['Ctrl+Z', { key: 'y', code: 'KeyZ', ctrlKey: true }, false, false],
  ['Ctrl+Shift+1', { key: '!', code: 'Digit1', ctrlKey: true, shiftKey: true }, false, true],
  ['Space', { key: ' ' }, false, true],
])('%s and %j (macOS: %s) match: %s', (accelerator, press, isMac, expected) => {
  expect(matchesAccelerator(accelerator, { ...NOTHING, ...press }, isMac)).toBe(expected);
});

test('is shown as the system writes it', () => {
  expect([false, true].map((isMac) => displayAccelerator('Mod+Shift+ArrowUp', isMac))).toEqual(['Ctrl+Shift+↑', '⇧⌘↑']);
});
