import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { NEWEST } from '../names/levels';
import { checkFileName, checkFolderName } from '../names/new-names';
import { onDisk, onLevel } from '../testing/disk';
import { browseTypes } from './types';

const pom = (inner: string) => `<project xmlns="http://maven.apache.org/POM/4.0.0">${inner}</project>`;
const classpath = (entries: string) => ({ '.classpath': `<classpath>${entries}</classpath>` });
const SRC = classpath('<classpathentry kind="src" path="src" excluding="data/"/>');
const COMPILER = `<build><plugins><plugin><artifactId>maven-compiler-plugin</artifactId>
  <configuration><release>\${jdk}</release></configuration></plugin></plugins></build>`;

test.each([
  [NEWEST, {}],
  [NEWEST, { 'pom.xml': '<project>' }],
  [4, { ...onLevel('1.4'), 'pom.xml': pom('<properties><java.version>17</java.version></properties>') }],
  [
    7,
    {
      '.settings/org.eclipse.jdt.core.prefs': Buffer.from(
        '\ufefforg.eclipse.jdt.core.compiler.source = 1.7 \r\n',
        'utf16le',
      ),
    },
  ],
  [
    11,
    classpath('<classpathentry kind="con" path="org.eclipse.jdt.launching.JRE_CONTAINER/x.StandardVMType/JavaSE-11"/>'),
  ],
  [
    8,
    {
      'pom.xml': pom('<properties><maven.compiler.source> 1.8 </maven.compiler.source></properties>'),
      'src/pom.xml': pom(''),
    },
  ],
  [21, { 'pom.xml': pom(`<properties><jdk>21</jdk></properties>${COMPILER}`) }],
  [8, { 'build.gradle': "// sourceCompatibility = 6\nsourceCompatibility = '1.8'" }],
  [7, { 'build.gradle': 'java { sourceCompatibility = JavaVersion.VERSION_1_7 }' }],
  [17, { 'build.gradle.kts': 'java { toolchain { languageVersion.set(JavaLanguageVersion.of(17)) } }' }],
])('the level is %i (%#)', async (level, files) => {
  const { root, sources } = onDisk(files);
  expect((await sources().projectAt(join(root, 'src/p'))).level).toBe(level);
});

test.each([
  ['src/a/b', { 'src/a/b/': '' }, 'src', 'a.b'],
  ['m/src/main/java/a/java', { 'm/src/main/java/a/java/': '' }, 'm/src/main/java', 'a.java'],
  ['src', { 'pom.xml': pom(''), 'src/main/java/': '' }, 'src/main/java', ''],
  ['code/a', { ...classpath('<classpathentry kind="src" path="code"/>'), 'code/a/': '' }, 'code', 'a'],
  ['src/x/a', { 'src/x/a/B.java': 'package a; class B {}' }, 'src/x', 'a'],
  ['src/my-app/a', { 'src/my-app/a/': '' }, 'src/my-app/a', ''],
  ['lib/a/B.java', { 'lib/a/B.java': 'package a; class First {} class B {}' }, 'lib', 'a', 'a.B'],
  ['loose/B.java', { 'loose/B.java': 'package a.b; class C {}' }, 'loose', '', 'a.b.C'],
])('the place of %s', async (path, files, sourceFolder, packageName, typeName = undefined) => {
  const { root, place } = onDisk(files);
  const found = await place(path);
  expect([found.sourceFolder, found.packageName, found.typeName]).toEqual([
    join(root, sourceFolder),
    packageName,
    typeName,
  ]);
});

test.each([
  ['src/enum.java', {}, 'error'],
  ['src/enum.java', onLevel('1.4'), undefined],
  ['src/module-info.java', {}, undefined],
  ['src/my-app', {}, undefined],
  ['src/my-app', SRC, 'error'],
  ['src/a/b.c', SRC, 'error'],
  ['src/Acme', SRC, 'warning'],
  ['src/a/Acme', SRC, undefined],
  ['src/META-INF/my-services', SRC, undefined],
  ['src/data/2024', SRC, undefined],
  ['src/not-a-package/1', SRC, undefined],
  ['src/main/java/int', {}, 'error'],
  ['src/main/resources/int', { 'pom.xml': pom('') }, undefined],
  ['test-data', classpath('<classpathentry kind="src" path=""/>'), 'warning'],
])('the new name %s (%#)', async (path, files, severity) => {
  const { root, remote } = onDisk(files);
  const check = path.endsWith('.java') ? checkFileName : checkFolderName;
  expect((await check({ name: basename(path), path: join(root, path), remote }))?.severity).toBe(severity);
});

test('Browse finds types by a part or their capitals, with member types, the best first', async () => {
  const { place, sources } = onDisk({
    'src/p/HotMeal.java': 'package p; class HotMeal { enum Side {} }',
    'src/p/q/Meal.java': 'package p.q; class Meal {',
    'src/p/package-info.java': 'package p;',
  });
  const find = async (query: string) =>
    (await browseTypes(sources(), await place('src'), query, ['java.util.HashMap'])).map(({ value }) => value);
  expect(await find('')).toEqual(['p.HotMeal', 'p.q.Meal', 'java.util.HashMap']);
  expect(await find('meal')).toEqual(['p.q.Meal', 'p.HotMeal', 'p.HotMeal.Side']);
  expect(await find('HM')).toEqual(['p.HotMeal', 'java.util.HashMap']);
});
