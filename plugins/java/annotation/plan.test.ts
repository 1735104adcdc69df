import { expect, test } from 'vitest';
import { onDisk, onLevel } from '../testing/disk';
import { feedbackOf } from '../wizards/plan';
import { annotationFields } from './wizard';

const ALL = { documented: true, inherited: true, retention: 'RUNTIME', targets: ['METHOD', 'FIELD'] };
const IMPORTS = `import static java.lang.annotation.ElementType.FIELD;
import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import java.lang.annotation.Documented;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;`;
const MARKS = '@Documented\n@Inherited\n@Retention(RUNTIME)\n@Target({ FIELD, METHOD })\n';
const PLAIN = 'public @interface A {\n\n}\n';
const imports = (constant: string, type: string) =>
  `import static java.lang.annotation.${constant};\n\nimport java.lang.annotation.${type};\n\n`;

test.each([
  ['everything', ALL, `package p;\n\n${IMPORTS}\n\n${MARKS}${PLAIN}`],
  ['nothing', {}, `package p;\n\n${PLAIN}`],
  [
    'CLASS',
    { retention: 'CLASS' },
    `package p;\n\n${imports('RetentionPolicy.CLASS', 'Retention')}@Retention(CLASS)\n${PLAIN}`,
  ],
  [
    'one target',
    { targets: ['TYPE'] },
    `package p;\n\n${imports('ElementType.TYPE', 'Target')}@Target(TYPE)\n${PLAIN}`,
  ],
  ['no target', { targets: [] }, `package p;\n\n${PLAIN}`],
  [
    'comments',
    { comments: true, documented: true },
    `package p;\n\nimport java.lang.annotation.Documented;\n\n/**\n *\n */\n@Documented\n${PLAIN}`,
  ],
  ['package access', { access: 'package' }, 'package p;\n\n@interface A {\n\n}\n'],
])('a new file with %s', async (_name, options, expected) => {
  const disk = onDisk();
  await disk.addAnnotation(options);
  expect(disk.text('src/p/A.java')).toBe(expected);
});

test('the default package has no block', async () => {
  const disk = onDisk();
  await disk.addAnnotation({ packageName: '' });
  expect(disk.text('src/A.java')).toBe(PLAIN);
});

test('before Java 8, its targets are greyed out and left out', async () => {
  const { change, disabled } = await onDisk(onLevel('1.7')).planAnnotation({ targets: ['TYPE_USE'] });
  expect(change.source).toBe(`package p;\n\n${PLAIN}`);
  expect(disabled).toEqual(['targets.TYPE_PARAMETER', 'targets.TYPE_USE', 'access.private', 'access.protected']);
});

test('in an enclosing type it is the last member, with its annotations and imports', async () => {
  const disk = onDisk({ 'src/p/Host.java': 'package p;\n\nclass Host {\n\tint a;\n}\n' });
  const { line } = await disk.addAnnotation({ ...ALL, enclosingType: 'p.Host', access: 'private', isStatic: true });
  const member = `${MARKS}private static @interface A {\n\n}\n`.replace(/^(?=.)/gm, '\t');
  expect(disk.text('src/p/Host.java')).toBe(`package p;\n\n${IMPORTS}\n\nclass Host {\n\tint a;\n\n${member}}\n`);
  expect(disk.text('src/p/Host.java').split('\n')[line - 1]).toBe('\t@Documented');
});

test.each([
  ['import x.Target; class Host {}', '@java.lang.annotation.Target(TYPE)', false],
  ['class Host { class Target {} }', '@java.lang.annotation.Target(TYPE)', false],
  ['class Host { void f() { new Target(); } }', '@java.lang.annotation.Target(TYPE)', false],
  ['class Host { int TYPE; }', '@Target(ElementType.TYPE)', true],
  ['import java.lang.annotation.*; @Target({}) @interface Host {}', '@Target(TYPE)', false],
  ['import java.lang.annotation.Target; class Host {}', '@Target(TYPE)', false],
  ['/* Target */ class Host { String s = "TYPE"; }', '@Target(TYPE)', true],
])('in %s it is spelled %s', async (code, spelling, isImported) => {
  const disk = onDisk({ 'src/p/Host.java': `package p; ${code}` });
  const { source } = (await disk.planAnnotation({ enclosingType: 'p.Host', targets: ['TYPE'] })).change;
  expect(source).toContain(`${spelling}\n`);
  expect(source.includes('import java.lang.annotation.Target;')).toBe(isImported);
});

const PROJECT = {
  ...onLevel('11'),
  'src/p/Host.java': 'package p; class Host { class Inner {} interface Face {} }',
  'src/p/Broken.java': 'package p;\nclass Broken {\n  int;\n}',
  'src/p/Sub/': '',
};

test.each([
  [{ name: '' }, 'name', 'Type name is empty.'],
  [{ name: 'q.A' }, 'name', "can't have a dot"],
  [{ name: 'Host' }, 'name', 'already exists'],
  [{ name: 'HOST' }, 'name', 'differs only in case'],
  [{ name: 'Sub' }, 'name', 'is a package'],
  [{ name: 'int', packageName: 'P' }, 'name', 'reserved word'],
  [{ packageName: 'p.1' }, 'package', 'not a Java identifier'],
  [{ packageName: 'p.Host' }, 'package', 'is a type'],
  [{ sourceFolder: '/no/such' }, 'sourceFolder', 'does not exist'],
  [{ access: 'private' }, 'access', 'needs an enclosing type'],
  [{ access: 'protected' }, 'access', 'needs an enclosing type'],
  [{ isStatic: true }, 'access', 'needs an enclosing type'],
  [{ enclosingType: '', packageName: '1' }, 'enclosingType', 'is empty'],
  [{ enclosingType: 'p.Nobody' }, 'enclosingType', 'There is no type p.Nobody'],
  [{ enclosingType: '../p/Host' }, 'enclosingType', 'not the name of a type'],
  [{ enclosingType: 'p.Broken' }, 'enclosingType', 'syntax error at line 3'],
  [{ enclosingType: 'p.Host.Inner' }, 'enclosingType', 'inner class'],
  [{ enclosingType: 'p.Host.Face', access: 'private' }, 'access', 'interface'],
  [{ enclosingType: 'p.Host.Face', name: 'Host' }, 'name', 'around it'],
  [{ enclosingType: 'p.Host', name: 'Face' }, 'name', 'already has a type'],
])('%j is refused at %s', async (options, field, message) => {
  const plan = await onDisk(PROJECT).planAnnotation(options);
  const text = expect.stringContaining(message);
  const { errors, status } = feedbackOf(plan);
  expect([errors, status, plan.change]).toEqual([{ [field]: text }, { severity: 'error', text }, undefined]);
});

test('a warning shows, and does not block', async () => {
  const plan = await onDisk().planAnnotation({ name: 'a' });
  expect([feedbackOf(plan).status.severity, plan.change.isNew]).toEqual(['warning', true]);
});

test('Java 1.4 has no annotations', async () => {
  await expect(onDisk(onLevel('1.4')).addAnnotation()).rejects.toThrow('Annotations need Java 5');
});

test('no two mnemonics clash, and each is in its label', () => {
  const labelled = annotationFields({ sourceFolder: '/', packageName: '' }, 'c', {})
    .flatMap((field) => [field, ...(field.choices ?? [])])
    .filter(({ mnemonic }) => mnemonic);
  const byLetter = Object.fromEntries(labelled.map(({ mnemonic, label }) => [mnemonic.toLowerCase(), label]));
  expect(Object.keys(byLetter)).toHaveLength(labelled.length);
  expect(labelled.filter(({ label, mnemonic }) => !label.includes(mnemonic))).toEqual([]);
  expect(byLetter).toMatchObject({ a: 'Add @Target', t: 'protected' });
});
