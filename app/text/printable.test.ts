import fc from 'fast-check';
import { expect, test } from 'vitest';
import { grouped } from './printable';

test('whole numbers are grouped as in English', () => {
  const isAsEnglish = (count) => expect(grouped(count)).toBe(count.toLocaleString('en-US'));
  fc.assert(
    fc.property(fc.oneof(fc.nat(20_000), fc.maxSafeInteger()), (count) => void isAsEnglish(count)),
    { seed: 1 },
  );
});
