import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readJsonManifest } from './read-json';
import { readXmlManifest } from './read-xml';

const FILE = '/plugins/acme/plugin.xml';
const read = (text: string) => readXmlManifest(text, FILE, { strings: new Map([['known', 'Translated']]) });
const extension = (point: string, body: string) => `<extension point="${point}">${body}</extension>`;
const extending = (point: string, body: string) => read(`<plugin>${extension(point, body)}</plugin>`);

test.each([
  ['<plugin>\n<extension point="a">\n</plugin>', 3, '<extension> of line 2 is not closed'],
  ['<plugin\nname="a & b">\n\n;</plugin>', 2, 'Write &amp;'],
  ['<plugin\n\nid=a/>', 3, 'unquoted attribute value'],
  ['<plugin id="a"\nid="b"/>', 2, 'duplicate attribute'],
  ['\n<project/>', 2, 'must be "plugin", not "project"'],
  ['<plugin>\n<extension', 2, 'not valid XML'],
  ['<a>'.repeat(100_000), 1, 'more than 100 levels'],
])('a file that cannot be used gives file, line and cause, case %#', (text, line, cause) => {
  const { manifest, problems } = read(text);
  expect(manifest).toBeUndefined();
  expect(problems).toEqual([{ file: FILE, line, severity: 'error', message: expect.stringContaining(cause) }]);
});

test('a bad attribute is reported on its own line', () => {
  const action = '<action id="a" label="A"\nenablesFor="few"\nclass="A"/>';
  const { problems } = extending('popupMenus', `<objectContribution id="c">\r\n${action}</objectContribution>`);
  expect(problems).toMatchObject([{ line: 3, severity: 'error', message: expect.stringContaining('not "few"') }]);
});

describe('entities', () => {
  const NESTED = Array.from({ length: 30 }, (_, n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`).join('');

  test.each([`<!ENTITY e0 "x">${NESTED}`, '<!ENTITY e30 SYSTEM "plugin.properties">'])(
    'of a DOCTYPE are refused, case %#',
    (declared) => {
      const { manifest, problems } = read(`<!DOCTYPE plugin [${declared}]>\n<plugin><name>&e30;</name></plugin>`);
      expect(manifest).toBeUndefined();
      expect(problems).toMatchObject([
        { line: 2, message: expect.stringContaining('entities of a DOCTYPE are not expanded') },
      ]);
    },
  );

  test("XML's own are read, whatever DOCTYPE is named", () => {
    const text =
      '\n<?xml version="1.0"?><!DOCTYPE plugin SYSTEM "absent.dtd"><!-- & --><plugin name="&lt;&#233;&#x41;&amp;"/>';
    expect(read(text)).toMatchObject({ manifest: { name: '<éA&' }, problems: [] });
  });
});

test.each([
  ['%known', 'Translated', 0],
  ['%unknown Fallback', 'Fallback', 0],
  ['%%known', '%known', 0],
  ['%unknown', 'unknown', 1],
])('the label %s', (label, name, warnings) => {
  const { manifest, problems } = read(`<plugin name="${label}"/>`);
  expect([manifest?.name, problems.length]).toEqual([name, warnings]);
});

test.each(['org.eclipse.rse.ui', 'org.eclipse.ui', 'com.ibm.etools.systems.core'])(
  'reads the points of %s',
  (owner) => {
    const menus = extension(`${owner}.popupMenus`, '<objectContribution id="c" subsystemfactoryid="ssh.files"/>');
    const pages = extension(`${owner}.propertyPages`, '<page id="p" name="P" class="P" typefilter="file"/>');
    expect(read(`<plugin>${menus}${pages}</plugin>`)).toMatchObject({
      manifest: {
        contributions: [{ scope: { subsystemconfigurationid: 'ssh.files' } }],
        propertyPages: [{ scope: { typefilter: 'file' } }],
      },
      problems: [],
    });
  },
);

test("a viewer contribution shows only if it is for RSE's tree or table", () => {
  const views = ['org.eclipse.rse.ui.view.systemView', '#TextEditorContext'];
  const body = views.map((view) => `<viewerContribution id="${view}" targetID="${view}"/>`).join('');
  const { manifest, problems } = extending('org.eclipse.ui.popupMenus', body);
  expect(manifest?.contributions.map(({ scope }) => scope.kinds)).toEqual([['view'], []]);
  expect(problems).toMatchObject([{ severity: 'warning', message: expect.stringContaining('never shows') }]);
});

test("entries for another plug-in's point are kept as data", () => {
  expect(extending('other.tools', '<tool name="%known"><arg>-v</arg></tool>').manifest?.extensions).toMatchObject([
    { point: 'other.tools', data: { element: 'tool', name: 'Translated', children: [{ element: 'arg', text: '-v' }] } },
  ]);
});

describe('plugin.json and plugin.xml', () => {
  const element = (name: string, attributes: object, ...children: string[]) => {
    const escaped = (value: unknown) => String(value).replace(/[&<"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
    const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(value)}"`);
    return `<${name}${pairs.join('')}>${children.join('')}</${name}>`;
  };
  const text = fc.string({ unit: fc.constantFrom(...'ab é&<"*;/'), maxLength: 5 }).map((rest) => `x${rest}`);
  const some = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 3 });
  const fields = (needed: string[], optional: string[], others = {}) =>
    fc.record(
      { ...Object.fromEntries([...needed, ...optional].map((key) => [key, text])), ...others },
      { requiredKeys: needed as never[] },
    );
  const json = (parts: Spelled[]) => parts.map((part) => part.json);
  const xml = (parts: Spelled[]) => parts.map((part) => part.xml).join('');
  const plain = (name: string) => (given: object) => ({ json: given, xml: element(name, given) });

  type Spelled = { json: object; xml: string };
  const { expression } = fc.letrec<{ expression: Spelled }>((tie) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      fields(['name', 'value'], []).map((test) => ({ json: { objectState: test }, xml: element('objectState', test) })),
      tie('expression').map((inner) => ({ json: { not: inner.json }, xml: element('not', {}, inner.xml) })),
      fc
        .tuple(fc.constantFrom('and', 'or'), some(tie('expression')))
        .map(([op, parts]) => ({ json: { [op]: json(parts) }, xml: element(op, {}, xml(parts)) })),
    ),
  }));
  const action = fc
    .tuple(
      fields(['id', 'label', 'class'], ['tooltip', 'menubarPath', 'helpContextId'], {
        state: fc.boolean(),
        enablesFor: fc.constantFrom(1, '2+', '!'),
      }),
      expression,
    )
    .map(([given, rule]) => ({
      json: { ...given, enablement: rule.json },
      xml: element('action', given, element('enablement', {}, rule.xml)),
    }));
  const menu = fc.tuple(fields(['id', 'label'], ['path']), some(text)).map(([given, separators]) => ({
    json: { ...given, separators },
    xml: element('menu', given, ...separators.map((name) => element('separator', { name }))),
  }));
  const SCOPING = ['namefilter', 'typefilter', 'subtypefilter', 'systemTypes', 'subsystemconfigurationid'];
  const contribution = fc
    .tuple(
      fields(['id'], SCOPING),
      some(fields(['name', 'value'], []).map(plain('filter'))),
      expression,
      some(menu),
      some(action),
    )
    .map(([given, filter, rule, menus, actions]) => ({
      json: { ...given, filter: json(filter), visibility: rule.json, menus: json(menus), actions: json(actions) },
      xml: element(
        'objectContribution',
        given,
        xml(filter),
        element('visibility', {}, rule.xml),
        xml(menus),
        xml(actions),
      ),
    }));
  const points = fc.record({
    popupMenus: some(contribution),
    propertyPages: some(fields(['id', 'name', 'class'], SCOPING).map(plain('page'))),
    subsystemConfigurations: some(
      fields(['id', 'name', 'class'], ['category', 'vendor', 'systemTypeIds'], { priority: fc.nat() }).map(
        plain('configuration'),
      ),
    ),
    systemTypes: some(fields(['id'], ['name'], { caseSensitive: fc.boolean() }).map(plain('systemType'))),
  });

  test('give one model', () => {
    fc.assert(
      fc.property(points, (given) => {
        const entries = Object.entries(given);
        const asJson = JSON.stringify(Object.fromEntries(entries.map(([point, parts]) => [point, json(parts)])));
        const asXml = entries.map(([point, parts]) => extension(`org.eclipse.rse.ui.${point}`, xml(parts))).join('');
        const { manifest, problems } = read(`<plugin>${asXml}</plugin>`);
        expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
        expect(manifest?.contributions).toHaveLength(given.popupMenus.length);
        expect(manifest).toEqual(readJsonManifest(asJson, FILE).manifest);
      }),
    );
  });
});
