import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { onDisk } from '../testing/disk';
import { addToType } from './edit';
import { decodeSource } from './encoding';
import { allTypes, outlineOf } from './outline';

const MEMBER = 'int f() {\n\treturn 0;\n}';

function edited(text: string, members: string[], names: string[] = []): string {
  const outline = outlineOf(text);
  const all = names.map((name) => ({ name: name.replace('static ', ''), isStatic: name.startsWith('static ') }));
  const imports = [true, false]
    .map((kind) => all.filter(({ isStatic }) => isStatic === kind))
    .filter(({ length }) => length);
  return addToType({ text, outline, escape: String }, allTypes(outline).at(-1), { members, imports }).text;
}

test.each([
  ['class A {}', 'class A {\n\tint f() {\n\t\treturn 0;\n\t}\n}'],
  ['class A {\n  int a; // }\n}\n', 'class A {\n  int a; // }\n\n  int f() {\n    return 0;\n  }\n}\n'],
  [
    'class A {\r\n    int a;\r\n\r\n}',
    'class A {\r\n    int a;\r\n\r\n    int f() {\r\n        return 0;\r\n    }\r\n}',
  ],
  ['class A {\r\tint a; //\r}', 'class A {\r\tint a; //\r\r\tint f() {\r\t\treturn 0;\r\t}\r}'],
  ['class A {\n  class B { }\n}', 'class A {\n  class B {\n    int f() {\n      return 0;\n    }\n  }\n}'],
  ['enum A {\n X, Y // z\n}', 'enum A {\n X, Y; // z\n\n int f() {\n  return 0;\n }\n}'],
  ['enum A {\n X,\n}', 'enum A {\n X,;\n\n int f() {\n  return 0;\n }\n}'],
])('a member follows the layout of %j', (text, expected) => {
  expect(edited(text, [MEMBER])).toBe(expected);
});

test.each([
  ['package p; // why\n\n', 'package p; // why\n\nimport static s.S.X;\n\nimport b.B;\nimport d.D;\n\n'],
  [
    '/* Licence */\n\n/** Doc */\n',
    '/* Licence */\n\nimport static s.S.X;\n\nimport b.B;\nimport d.D;\n\n/** Doc */\n',
  ],
  ['/** Doc */\n', 'import static s.S.X;\n\nimport b.B;\nimport d.D;\n\n/** Doc */\n'],
  [
    'import c.C; // why\nimport e.E;\n',
    'import static s.S.X;\n\nimport b.B;\nimport c.C; // why\nimport d.D;\nimport e.E;\n',
  ],
  ['import static a.A.*;\n', 'import static a.A.*;\nimport static s.S.X;\n\nimport b.B;\nimport d.D;\n'],
])('imports are merged into %j', (head, expected) => {
  expect(edited(`${head}class A {\n}`, ['int a;'], ['static s.S.X', 'b.B', 'd.D'])).toBe(
    `${expected}class A {\n\tint a;\n}`,
  );
});

const PIECES = [
  'String a = "}\\"{", b = """\n  } " \\""" {\n  """;',
  "char c = '}', d = '\\'';",
  '/* } */ // }\n',
  'java.util.Map<String, java.util.List<int[]>> to = null;',
  'int shift = 8 >> 1 >>> 1, with = 1 << 2 >> 1; long hex = 0xff__ffL;',
  'int größe, \\u0061b;',
  'Object o(Object p) { return switch (p) { case R(int x) when x > 0 -> R.class; default -> new Object() {}; }; }',
  'record R(@M({1, 2}) int x) { R { } }',
  '@interface M { int[] value() default {1}; enum E { X { } }; E e() default E.X; }',
  'sealed interface S permits N { @Deprecated() default void d() { } } non-sealed class N implements S { }',
  'Class<?> k = int.class; int[][] t = { {1}, {} }; Runnable record = () -> { };',
  `String table = ${'"a" +\n'.repeat(600)} "";`,
  'static { class Local { } };',
];

test('whatever a class holds, a member goes at its end and nothing else changes', () => {
  fc.assert(
    fc.property(fc.shuffledSubarray(PIECES, { minLength: 1 }), fc.constantFrom('\n', '\r\n'), (pieces, ending) => {
      const ended = (text: string) => text.replaceAll('\n', ending);
      const [head, tail] = [
        ended(`class A {\n   int first;\n${pieces.join(' ')} int z;\n`),
        ended('} // }\nclass B {}'),
      ];
      const outline = outlineOf(head + tail);
      expect(outline.errorLine).toBeUndefined();
      const file = { text: head + tail, outline, escape: String };
      const { text } = addToType(file, outline.types[0], { members: ['int last;'], imports: [] });
      expect(text).toBe(head + ended('\n   int last;\n') + tail);
    }),
    { seed: 10, numRuns: 40 },
  );
});

test.each([
  ['class A {\n', 1],
  ['class A {\n void f() {\n}', 3],
  ['class A {\n String s = "a;\n}', 2],
  ['class A { }\n/* ', 2],
  ['class A {\n A<B<C>> a;\n int int;\n}', 3],
  [`class A { ${'class B {'.repeat(5000)}`, 1],
])('bad syntax has its line (%#)', (text, line) => {
  expect(outlineOf(text).errorLine).toBe(line);
});

const code = (name = '') => `package p;\r\n// été\r\nclass Host {\r\n${name && `\tprivate int ${name};\r\n`}}`;
const declaring = (encoding: string) => ({
  '.settings/org.eclipse.core.resources.prefs': `encoding/<project>=${encoding}`,
});

test.each([
  ['utf-8', '', {}, 'é表'],
  ['utf-8', '\ufeff', {}, 'é表'],
  ['utf-16le', '\ufeff', {}, 'é表'],
  ['utf-16be', '\ufeff', {}, 'é表'],
  ['utf-16be', '', {}, 'é表'],
  ['latin1', '', {}, '\\u00e9\\u8868'],
  ['windows-1252', '', declaring('Cp1252'), 'é\\u8868'],
  ['gbk', '', declaring('GBK'), 'é表'],
])('a file in %s keeps its bytes (%#)', async (encoding, mark, settings, spelled) => {
  const disk = onDisk({ ...settings, 'src/p/Host.java': iconv.encode(mark + code(), encoding) });
  await disk.addField({ name: 'é表' });
  expect(disk.bytes('src/p/Host.java')).toEqual(iconv.encode(mark + code(spelled), encoding));
  await expect(disk.addField({ name: 'é表' })).rejects.toThrow('already has a field');
});

test('any bytes come back as they were', async () => {
  const starts = fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf]);
  await fc.assert(
    fc.asyncProperty(
      starts,
      fc.uint8Array(),
      fc.constantFrom(undefined, 'shift_jis', 'nonsense'),
      async (start, rest, declared) => {
        const bytes = Buffer.from([...start, ...rest]);
        const { text, encode } = await decodeSource(bytes, declared);
        expect(encode(text)).toEqual(bytes);
      },
    ),
    { seed: 10, numRuns: 300 },
  );
});
