// Whatever a wizard lets the user finish without a warning must compile.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeTree } from '../../../e2e/hosts/scratch';
import { planAnnotation } from '../annotation/plan';
import { RETENTIONS, TARGETS } from '../annotation/source';
import { JDK_TYPES } from '../field/jdk-types';
import { planField } from '../field/plan';
import { MODIFIERS } from '../field/source';
import { onDisk, onLevel } from '../testing/disk';
import { ACCESS, outcomeOf } from './plan';

const HOSTS = [
  ['Host', 'public class Host {}'],
  ['Host', 'import java.util.*;\r\nimport java.sql.*;\r\nclass Host<T> {\r\n  int count; java.sql.Date when;\r\n}'],
  ['Host', 'import java.awt.List;\nclass Host {\n    List list; int TYPE, RUNTIME; class Target {} }'],
  ['Host', 'class Host { Object r = new Retention(); } class Retention {} class List {}'],
  ['Host', 'import java.lang.annotation.*;\n@Target(ElementType.TYPE) @interface Host { int value() default 1; }'],
  ['Host', 'import static java.lang.Integer.TYPE;\ninterface Host { Object KIND = TYPE; }'],
  ['Host', 'enum Host { SOURCE, FIELD { } }'],
  ['Host', 'enum Host {}'],
  ['Host', 'record Host(int size) {}'],
  ['Host.Inner', 'class Host {\n\tclass Inner {\n\t\tint getCount() { return 0; }\n\t}\n}'],
];
const TYPES = [
  ['int', '1 << 2'],
  ['boolean', 'true'],
  ['char', "'}'"],
  ['String', '"é */"'],
  ['java.util.List<java.util.Map<String, int[]>>', 'new ArrayList<>()'],
  ['java.util.Date', 'null'],
  ['java.util.Map.Entry<? extends Number, BigDecimal>', 'null'],
  ['Runnable', '() -> { }'],
];

const { boolean: flag, constantFrom: oneOf, record, subarray } = fc;
const maybe = (some) => fc.option(some, { nil: undefined, freq: 2 });
const accessor = maybe(record({ access: oneOf(...ACCESS), see: flag() }));
const annotations = record({
  name: oneOf('A', 'Größe', 'Target', 'Documented', 'ElementType', 'METHOD'),
  isEnclosed: flag(),
  access: oneOf('public', 'package', ...ACCESS),
  isStatic: oneOf(false, false, true),
  documented: flag(),
  inherited: flag(),
  retention: maybe(oneOf(...RETENTIONS)),
  targets: subarray(TARGETS),
  comments: flag(),
});
const fields = record({
  name: oneOf('count', 'm_size', 'fName', 'id_', 'größe', 'Host', 'to'),
  typed: oneOf(...TYPES),
  hasValue: oneOf(true, true, false),
  dimensions: maybe(oneOf('1', '3')),
  access: oneOf(undefined, ...ACCESS),
  modifiers: subarray(MODIFIERS, { maxLength: 2 }),
  comment: oneOf('', 'Two\nlines.', '*/ \\u002a\\u002f \\user'),
  getter: accessor,
  setter: accessor,
  removePrefixes: subarray(['m', 'm_', 'f']),
  removeSuffixes: subarray(['_']),
  argumentPrefix: oneOf('', 'p_'),
});

test('a seeded spread of options compiles', async () => {
  const cases = fc.sample(fc.tuple(oneOf(...HOSTS), annotations, fields), { seed: 10, numRuns: 140 });
  const disk = onDisk({
    ...onLevel('17'),
    ...Object.fromEntries(cases.map(([[, code]], index) => [`src/p${index}/Host.java`, `package p${index};\n${code}`])),
    'src/Known.java': `class Known { ${JDK_TYPES.map((type, index) => `${type} f${index};`).join(' ')} }`,
  });
  const sourceFolder = join(disk.root, 'src');
  const written = { annotations: 0, fields: 0 };
  function write(kind: string, plan): void {
    if (plan.findings.some(({ severity }) => severity !== 'ok')) return;
    const { path, bytes } = outcomeOf(plan);
    writeTree('/', { [path]: bytes });
    written[kind]++;
  }
  const forAll = (step) => {
    const sources = disk.sources();
    return Promise.all(
      cases.map(([[host], annotation, field], index) =>
        step(
          sources,
          { sourceFolder, packageName: `p${index}`, enclosingType: `p${index}.${host}` },
          annotation,
          field,
        ),
      ),
    );
  };
  await forAll(async (sources, place, annotation) => {
    const enclosingType = annotation.isEnclosed ? place.enclosingType : undefined;
    // A neighbour of that name would hide the one that the host imports on demand.
    if (
      enclosingType ||
      !/Target|ElementType/.test(annotation.name) ||
      !disk.text(`src/${place.packageName}/Host.java`).includes('annotation.*')
    )
      write('annotations', await planAnnotation(sources, { ...place, ...annotation, enclosingType }));
  });
  await forAll(async (sources, place, _annotation, { typed: [type, value], hasValue, ...field }) => {
    const initialValue = !hasValue ? '' : field.dimensions ? '{}' : value;
    write('fields', await planField(sources, { ...place, ...field, type, initialValue }));
  });

  expect(Math.min(written.annotations, written.fields)).toBeGreaterThan(40);
  const files = readdirSync(sourceFolder, { recursive: true }).filter((name) => name.endsWith('.java'));
  const flags = ['-J-XX:TieredStopAtLevel=1', '-proc:none', '-encoding', 'UTF-8', '-d', join(disk.root, 'bin')];
  const { status, stderr } = spawnSync('javac', [...flags, ...files], { cwd: sourceFolder, encoding: 'utf8' });
  expect([stderr, status]).toEqual(['', 0]);
});
