import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseLevel } from './levels';
import { NAME_KINDS, validateName } from './validate';

const ROWS = {
  identifier: {
    ok: ['x', '$a_1', 'größe', '\\u0041b', '€uro', '𝑥', 'constructor', 'toString', '\\uuu0041'],
    error: ['1x', 'a-b', ' x', 'null', 'true', 'false', 'goto', 'const', '\\u0069nt', '\\u004', 'a\u00a0b', 'a.b'],
  },
  field: { ok: ['Count'], error: ['a[]'] },
  method: { ok: ['println'], error: ['<init>', '<clinit>'] },
  typeVariable: { ok: ['E', 'e'] },
  package: {
    ok: ['java.lang', 'java.Lang', 'a . b'],
    warning: ['Java.lang'],
    error: ['Java.int', '.a', 'a.', 'a..b', 'a ', 'a. .b'],
  },
  import: { ok: ['java.util.*', 'java.util.Hashtable'], warning: ['Foo'], error: ['java.util*', '*', 'a.*.b', '.*'] },
  type: {
    ok: ['Object', 'java.lang.Object', '_foo'],
    warning: ['object', 'A$B', 'Map.Entry', 'Foo.1x'],
    error: ['foo.1x', 'int', 'List<T>', 'A ', '.A', 'a.'],
  },
  compilationUnit: {
    ok: ['A.java', 'a.java', 'package-info.java'],
    error: ['A', 'A.txt', '.java', 'a.B.java', 'class.java', `${'A'.repeat(251)}.java`],
  },
  classFile: { ok: ['A$1.class', 'package-info.class'], error: ['A.java', '1.class'] },
};

test.each(
  Object.entries(ROWS).flatMap(([kind, rows]) =>
    Object.entries(rows).flatMap(([severity, names]) => names.map((name) => [kind, name, severity])),
  ),
)('%s %j is %s, on old and new Java', (kind, name, severity) => {
  expect([3, 25].map((source) => validateName(kind, name, { source }).severity)).toEqual([severity, severity]);
});

test.each([
  ['identifier', 'assert', 4],
  ['identifier', 'enum', 5],
  ['identifier', '_', 9],
  ['typeVariable', 'var', 10],
  ['typeVariable', 'record', 16],
])('%s %s is refused from level %i, and not by default', (kind, name, since) => {
  const severities = [undefined, since - 1, since].map((source) => validateName(kind, name, { source }).severity);
  expect(severities).toEqual(['ok', 'ok', 'error']);
});

test.each(NAME_KINDS)('a missing %s is an error', (kind) => {
  expect([null, undefined, ''].map((name) => validateName(kind, name).severity)).toEqual(['error', 'error', 'error']);
});

test.each([
  ['package', 'a.con'],
  ['type', 'Con'],
  ['compilationUnit', 'NUL.java'],
  ['classFile', 'lpt1.class'],
])('%s %s fails on Windows alone', (kind, name) => {
  expect([false, true].map((windows) => validateName(kind, name, { windows }).severity)).toEqual(['ok', 'error']);
});

test('other endings and module-info go by the rules', () => {
  expect(validateName('compilationUnit', 'A.aj', { extensions: ['aj'] }).severity).toBe('ok');
  expect(validateName('compilationUnit', 'module-info.java', { source: 8 }).severity).toBe('error');
  expect(validateName('compilationUnit', 'module-info.java', { source: 8, compliance: 9 }).severity).toBe('ok');
});

test('levels are read in both spellings', () => {
  const levels = ['1.3', '1.8', '8', ' 17 ', '17.0.2', '1_8', '${v}', '0'].map(parseLevel);
  expect(levels).toEqual([3, 8, 8, 17, 17, 8, undefined, undefined]);
});

test('an escape means its character, and any legal type is a legal file', () => {
  const names = fc.string({ unit: fc.constantFrom(...'aintZ$_9é-\u0301') });
  fc.assert(
    fc.property(names, (name) => {
      const escaped = name.replace(/./g, (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`);
      for (const kind of ['identifier', 'type', 'package'])
        expect(validateName(kind, escaped).severity).toBe(validateName(kind, name).severity);
      const isFile = validateName('compilationUnit', `${name}.java`).severity === 'ok';
      expect(isFile).toBe(validateName('type', name).severity !== 'error');
    }),
    { seed: 10 },
  );
});
