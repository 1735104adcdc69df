import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { onDisk, onLevel } from '../testing/disk';
import { feedbackOf } from '../wizards/plan';
import { fieldOptionsIn } from './wizard';

const HOST = 'src/p/Host.java';
const EMPTY = { [HOST]: 'package p;\n\nclass Host {\n}\n' };
const BOTH = { getter: { access: 'public' }, setter: { access: 'public' } };

test.each([
  ['count', {}, 'getCount setCount count'],
  ['done', { type: 'boolean' }, 'getDone setDone done'],
  ['m_size', { removePrefix: true, prefixes: 'm,m_' }, 'getSize setSize size'],
  ['m_size', { prefixes: 'm,m_' }, 'getM_size setM_size m_size'],
  ['fName', { removePrefix: true, prefixes: 'f' }, 'getName setName Name'],
  ['id_', { removeSuffix: true, suffixes: '_', argumentPrefix: 'p_', argumentSuffix: 'In' }, 'getId setId p_idIn'],
  ['f', { removePrefix: true, prefixes: 'f', removeSuffix: true, suffixes: 'f' }, 'getF setF f'],
  ['count', { parameter: 'value', argumentPrefix: 'p' }, 'getCount setCount value'],
])('the accessors of %s with %j', async (name, values, expected) => {
  const disk = onDisk(EMPTY);
  const typed = { enclosingType: 'p.Host', name, type: 'int', getter: true, setter: true, ...values };
  const { source } = (await disk.planField(fieldOptionsIn(typed, await disk.place(HOST)))).change;
  expect(/(get\w+)\(\).*(set\w+)\(\w+ (\w+)\)/s.exec(source).slice(1).join(' ')).toBe(expected);
});

test('a field with everything', async () => {
  const disk = onDisk(EMPTY);
  await disk.addField({ ...BOTH, name: 'grid', dimensions: '2', initialValue: 'null', comment: 'Cells.' });
  expect(disk.text(HOST)).toBe(`package p;

class Host {
	/**
	 * Cells.
	 */
	private int[][] grid = null;

	public int[][] getGrid() {
		return grid;
	}

	public void setGrid(int[][] grid) {
		this.grid = grid;
	}
}
`);
});

test.each([
  [{}, 'private int count;\n'],
  [{ access: 'package', modifiers: ['volatile', 'transient'] }, 'transient volatile int count;\n'],
  [
    { modifiers: ['static'], getter: { access: 'protected', see: true }, setter: { access: 'package' } },
    `private static int count;\n\n/** @see #count */\nprotected static int getCount() {\n\treturn Host.count;\n}\n
static void setCount(int count) {\n\tHost.count = count;\n}\n`,
  ],
  [{ comment: 'a */ b\r\n\r\nC:\\users' }, '/**\n * a *&#47; b\n *\n * C:&#92;users\n */\nprivate int count;\n'],
  [
    { type: 'java.util.Map.Entry<java.lang.String, p.Host>' },
    'import java.util.Map;\n\nprivate Map.Entry<String, Host> count;\n',
  ],
  [
    { type: 'List<java.awt.List>', initialValue: 'new ArrayList<>()' },
    'import java.util.ArrayList;\nimport java.util.List;\n\nprivate List<java.awt.List> count = new ArrayList<>();\n',
  ],
])('%j', async (options, expected) => {
  expect((await onDisk(EMPTY).planField(options)).change.source).toBe(expected);
});

test('final greys out the setter, and leaves it out', async () => {
  const disk = onDisk(EMPTY);
  const typed = { enclosingType: 'Host', name: 'a', type: 'int', modifiers: ['final'], setter: true };
  const plan = await disk.planField(fieldOptionsIn(typed, await disk.place(HOST)));
  expect([plan.disabled, plan.change.source]).toEqual([['setter'], 'public final int a;\n']);
  expect(feedbackOf(plan).status).toMatchObject({ severity: 'warning', text: expect.stringContaining('assigned') });
});

const CROWDED = {
  ...onLevel('15'),
  [HOST]: `package p;
    class Host<T> {
      int a, b[]; int getSize() { return 0; } void setSize(final java.util.List<?> to) {} void setRow(int row[]) {}
      class Inner {} interface Face {} @interface Mark {} record Pair(int left) {} enum Kind { ONE }
    }`,
};

test.each([
  [{ name: 'b' }, 'name', 'already has a field b'],
  [{ name: '\\u0061' }, 'name', 'already has a field a'],
  [{ name: 'ONE', enclosingType: 'p.Host.Kind' }, 'name', 'already has a field'],
  [{ name: 'enum' }, 'name', 'keyword'],
  [{ modifiers: ['final', 'volatile'] }, 'modifiers', 'both final and volatile'],
  [{ modifiers: ['final'], ...BOTH }, 'setter', 'final'],
  ...['0', '-1', '1.5', '', '256'].map((dimensions) => [{ dimensions }, 'dimensions', 'whole number']),
  ...['void', 'int a; int', 'static int', 'List<', 'int //', '@A int'].map((type) => [{ type }, 'type', 'type']),
  [{ type: 'List<int>' }, 'type', 'primitive'],
  [{ type: 'T', modifiers: ['static'] }, 'type', 'type variable'],
  ...['1; int b', '1, b', '1 // c', '"', '1; } class B { int b', '('.repeat(2000)].map((initialValue) => [
    { initialValue },
    'initialValue',
    'not one Java expression',
  ]),
  ...['null', '"1"', '{1}', '1.5', 'true'].map((initialValue) => [{ initialValue }, 'initialValue', "can't have"]),
  [{ name: 'size', ...BOTH }, 'getter', 'getSize()'],
  [{ name: 'size', type: 'List<String>', setter: BOTH.setter }, 'setter', 'setSize(List)'],
  [{ name: 'row', dimensions: '1', ...BOTH }, 'setter', 'setRow(int[])'],
  [{ name: 'Class', ...BOTH }, 'getter', 'getClass()'],
  [{ name: 'm_int', removePrefixes: ['m_'], ...BOTH }, 'parameter', 'reserved word'],
  [{ name: 'fHost', removePrefixes: ['f'], modifiers: ['static'], ...BOTH }, 'parameter', 'hide the type'],
  [{ enclosingType: 'p.Host.Inner', modifiers: ['static'] }, 'modifiers', 'inner class'],
  [{ enclosingType: 'p.Host.Pair' }, 'modifiers', 'must be static'],
  [{ enclosingType: 'p.Host.Face' }, 'initialValue', 'needs an initial value'],
  [{ enclosingType: 'p.Host.Mark', initialValue: '1', getter: BOTH.getter }, 'getter', 'annotation'],
])('refusal %#', async (options, field, message) => {
  const plan = await onDisk(CROWDED).planField(options);
  expect([feedbackOf(plan).errors, plan.change]).toEqual([{ [field]: expect.stringContaining(message) }, undefined]);
});

test('fields that are added at once are all kept', async () => {
  const disk = onDisk(EMPTY);
  await Promise.all(['a', 'b', 'c'].map((name) => disk.addField({ name })));
  expect(
    disk
      .text(HOST)
      .match(/int \w/g)
      .sort(),
  ).toEqual(['int a', 'int b', 'int c']);
  expect(readdirSync(join(disk.root, 'src/p'))).toEqual(['Host.java']);
});
