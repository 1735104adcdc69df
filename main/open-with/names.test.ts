import { posix, win32 } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { kindOf, safeName, typeOf } from './names';

test('any name becomes one plain name inside the folder', () => {
  const piece = fc.oneof(
    fc.constantFrom('..', '.', '/', '\\', '-', ' ', 'C:', '\udcff', '\0'),
    fc.string({ unit: 'binary', maxLength: 40 }),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const name = safeName(pieces.join(''));
      expect(posix.dirname(posix.join('/a/b', name))).toBe('/a/b');
      expect(win32.dirname(win32.join('C:\\a', name))).toBe('C:\\a');
      expect(name).not.toMatch(/^-|[. ]$|[:\p{C}]/u);
      expect(Buffer.byteLength(name)).toBeLessThanOrEqual(255);
    }),
    { seed: 7 },
  );
});

test.each([
  ['Überblick 2.txt', 'Überblick 2.txt'],
  ['.bashrc', '.bashrc'],
  ['--help', '_--help'],
  ['NUL.txt', '_NUL.txt'],
  ['run.bat.', 'run.bat_'],
])('%s is copied as %s', (name, safe) => expect(safeName(name)).toBe(safe));

test.each([
  ['a.PDF', 0o644, '%PDF', 'document'],
  ['a.txt', 0o755, 'text', 'program'],
  ['a.txt', 0o644, '#!/bin/sh', 'program'],
  ['a.txt', 0o644, '# note\n[Desktop Entry]', 'program'],
  ['a.pdf.BAT', 0o644, '', 'program'],
  ['a.desktop', 0o644, '', 'program'],
  ['a.settingcontent-ms', 0o644, '', 'unknown'],
])('%s with mode %i and %j is a %s', (name, mode, start, kind) =>
  expect(kindOf(name, mode, Buffer.from(start))).toBe(kind),
);

test('a type is the extension, or the name', () => {
  expect(['a.tar.GZ', 'Makefile', '.bashrc'].map(typeOf)).toEqual(['*.gz', 'makefile', '.bashrc']);
});
