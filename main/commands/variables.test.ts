import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseVariables, printVariables } from './variables';

test('variables read as they are pasted', () => {
  expect(parseVariables('\ufeff# note\r\nexport A="x y"\r\n\r\n B = a=b \nC=')).toEqual({ A: 'x y', B: 'a=b', C: '' });
  expect(() => parseVariables('A')).toThrow('"A" has no value');
  expect(() => parseVariables('1A=b')).toThrow('"1A" is not a name');
});

test('what is printed reads back', () => {
  const value = fc.string({ unit: fc.constantFrom(...`a "'=#$`) });
  fc.assert(fc.property(value, (A) => void expect(parseVariables(printVariables({ A }))).toEqual({ A })));
});
