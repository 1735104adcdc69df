import { expect, it } from 'vitest';
import { toNativePath, toProviderPath } from './native-path';

it.each([
  ['C:\\', '/C:'],
  ['C:\\Users\\alice', '/C:/Users/alice'],
  ['\\\\host\\share\\a', '/UNC/host/share/a'],
])('spells %s as %s, and back', (native, path) => {
  expect([toProviderPath(native, 'win32'), toNativePath(path, 'win32')]).toEqual([path, native]);
});

it.each(['/C:/a\\..\\b', '/C:/a:stream'])('refuses %s on Windows only', (path) => {
  expect(() => toNativePath(path, 'win32')).toThrow('which Windows does not allow');
  expect(toNativePath(path, 'linux')).toBe(path);
});
