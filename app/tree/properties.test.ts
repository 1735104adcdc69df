import { expect, test } from 'vitest';
import { formatBytes, formatMode, formatTime } from './properties';

test('sizes never show as 1024 of a unit', () => {
  expect([0, 1023, 1024, 10_230, 1_048_575, 5 * 2 ** 40].map(formatBytes)).toEqual([
    '0 B',
    '1023 B',
    '1.0 KB',
    '10 KB',
    '1.0 MB',
    '5.0 TB',
  ]);
});

test('modes show as ls shows them', () => {
  expect([0o644, 0o4755, 0o2640, 0o1777].map(formatMode)).toEqual(['rw-r--r--', 'rwsr-xr-x', 'rw-r-S---', 'rwxrwxrwt']);
});

test('a time that no calendar holds is left empty', () => {
  expect([formatTime(new Date(2020, 0, 2, 3, 4).getTime()), formatTime(1e20)]).toEqual(['2020-01-02 03:04', '']);
});
