// Another plug-in, in a thread of its own, adds tags, functions, a loader and an inspector.
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { scratchFolder, writeTree } from '../../../e2e/hosts/scratch';
import { PluginRegistry } from '../../../main/plugins/registry';
import { bundle } from '../../../main/plugins/runtime/testing/registry';
import { site } from '../testing/harness';

const JSON_PLUGIN = {
  id: 'acme.json',
  extensions: {
    'org.eclipse.jet.tabLibraries': [
      {
        id: 'old',
        deprecated: true,
        tags: [{ kind: 'emptyTag', name: 'one', class: 'One', attributes: [{ name: 'a', use: 'optional' }] }],
      },
    ],
  },
};
let registry: PluginRegistry;

beforeAll(async () => {
  const root = writeTree(scratchFolder('extensions'), {
    'worker.js': bundle(join(__dirname, '../../../main/plugins/runtime/worker.ts')),
    'user/j/plugin.json': JSON.stringify(JSON_PLUGIN),
    'user/j/index.js': 'exports.One = { doAction: (tag, _, out) => out.write(JSON.stringify(tag)) };',
  });
  const folders = { bundledFolder: join(__dirname, '../testing/fixtures'), userFolder: join(root, 'user') };
  registry = new PluginRegistry({ builtins: [], ...folders, workerFile: join(root, 'worker.js'), onOutput() {} });
  await registry.load({ folders: [], disabled: [] });
});
afterAll(() => registry.dispose());

async function extensions(point: string) {
  return registry.catalog.extensions
    .filter((extension) => extension.point === point)
    .map(({ pluginId, data }) => ({
      pluginId,
      data,
      load: (name) => registry.resolve(pluginId, name),
      create: (name) => registry.resolve(pluginId, name, { anew: true }),
    }));
}

async function run(template: string, tree = {}, signal?: AbortSignal) {
  const { text = '', said } = await site({ 't.jet': template, ...tree }, extensions).run(
    't.jet',
    Object.keys(tree)[0],
    {},
    signal,
  );
  return [text, ...said].join('|');
}

it('starts no plug-in that the template does not use', async () => {
  expect(await run('${1}')).toBe('1');
  expect(registry.catalog.plugins.map(({ state }) => state)).toEqual(['installed', 'installed']);
});

describe('custom tags', () => {
  it.each([
    ['<a:greet name="{/m/@bar}" loud="{1 = 1}"/>\n<a:greet name="x" loud="false"/>\n', 'Hi ABCDEF!\nHi x.\n'],
    ['<a:reverse>ab${1}</a:reverse>\n <a:reverse/>\n', '1ba\n \n'],
    [' <a:box>\na<a:box/>\n </a:box>\n', '[1a[2]\n]'],
    ['<a:twice>${1}a</a:twice>', '1a1a'],
    ['<a:unless test="/none">\na\n</a:unless>\n<a:unless test="/m">b</a:unless>', 'a\n'],
    ['<a:repeat times="2">${$pass}:<a:repeat times="3">${$pass}</a:repeat> </a:repeat>', '1:123 2:123 '],
    ['<a:trace>b</a:trace>', 'parent context info out init ?(b) ?(b) ?(b) ?'],
    ['<a:trace fail="1">b</a:trace> on', 'parent context info out init ?(b) on|t.jet:1:1 error: No more.'],
    ['<a:greet name="a" old="1"/>', 'Hi a.|t.jet:1:1 warning: The attribute "old" of <a:greet> is deprecated.'],
    [
      '<a:lame/>',
      '|t.jet:1:1 warning: <a:lame> is deprecated.|t.jet:1:1 error: "acme.Reverse" of the plug-in "acme.jet" has no method doAction.',
    ],
    ['<a:greet/>', '|t.jet:1:1 error: <a:greet> needs the attribute "name".'],
    ['<a:greet name="a">b</a:greet>', '|t.jet:1:1 error: <a:greet> takes no body: end it with "/>".'],
    ['<a:twice/>', '|t.jet:1:1 error: <a:twice> needs a body and </a:twice>.'],
    ['<a:repeat times="1"/>', '|t.jet:1:1 error: <a:repeat> needs a body and </a:repeat>.'],
    ['<a:unless test="[">a</a:unless>', '|t.jet:1:1 error: "[" is not an XPath expression.'],
    [
      '<%@taglib prefix="o" id="acme.json.old"%>\n <o:one a="1"/>',
      ' {"name":"o:one","attributes":{"a":"1"},"template":"t.jet","line":2,"column":2}|t.jet:1:1 warning: The tag library "acme.json.old" is deprecated.',
    ],
  ])('%s', async (template, result) => expect(await run(template)).toBe(result));

  it('end when the run is cancelled', async () => {
    await expect(run('<a:repeat times="1e9">a</a:repeat>', {}, AbortSignal.timeout(100))).rejects.toMatchObject({
      code: 'cancelled',
    });
  });

  it.each([
    [{ id: 'x', tags: [] }, 'It has no tags.'],
    [{ id: 'x', tags: [{ kind: 'loopTag' }] }, '"kind" must be emptyTag or'],
    [{ id: 'x', tags: [{ kind: 'emptyTag', name: 'a' }] }, 'It needs "class".'],
    [
      { id: 'x', tags: [{ kind: 'emptyTag', name: 'a', class: 'A', attributes: [{ name: '1' }] }] },
      '"1" is not a name',
    ],
  ])('are left out if they are declared as %j', async (data, message) => {
    const entries = async (point) => (point.endsWith('tagLibraries') ? [{ pluginId: 'p', data }] : []);
    const { text, said } = await site({ 't.jet': 'a' }, entries).run('t.jet');
    expect([text, ...said]).toEqual(['a', expect.stringContaining(`"p" for tagLibraries is left out. ${message}`)]);
  });
});

describe('XPathContextExtender', () => {
  it.each([
    ['resolve', '', '[["10","9","2"],[],[1]]'],
    ['single', '', '["x",null,true]'],
    ['string', '', '["a",null,""]'],
    ['object', '', '[false,2,3]'],
    ['dynamic', '', '["a2","ABCDEF"]'],
    ['variable', '', '["m.xml",null]'],
    ['error', '', '"JET2TagException"'],
    ['stack', '', '["root","ABCDEF","m","No XPath context object was pushed."]'],
    ['content', '', '["xy","1.5"]'],
    ['attributes', '', '["v",null,"JET2TagException"]'],
    [
      'elements',
      '<c:dump select="//box" format="false"/>',
      '"shell"<box><t><![CDATA[<]]></t><whole n="b" v="10">x</whole><shell n="b" v="10"/></box>',
    ],
    ['functions', '${double(4)}', '8'],
    ['context', "${sum($data/list)}${isVariableDefined('org.eclipse.jet.resource.name')}", 'false3false'],
    ['log', '', '|t.jet:1:1 warning: Mind this.'],
  ])('%s', async (what, after, result) => expect(await run(`<a:call what="${what}"/>\n${after}`)).toBe(result));

  it('does not remove a required attribute', async () => {
    const ecore = `<e:EPackage xmlns:e="http://www.eclipse.org/emf/2002/Ecore" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" nsURI="u">
      <eClassifiers xsi:type="e:EClass" name="A"><eStructuralFeatures xsi:type="e:EAttribute" name="id" lowerBound="1"/></eClassifiers></e:EPackage>`;
    const result = await run('<a:call what="required"/>', { 'm.xmi': '<A xmlns="u" id="1"/>', 'm.ecore': ecore });
    expect(JSON.parse(result)).toBe('The attribute "id" is required.');
  });
});

it('calls custom functions, also in predicates and sort keys', async () => {
  const template = `\${acme.largest(//@v)/../@n} \${sort(/m/i[acme.largest(@v) > 2], 'number(acme.largest(@v))')} \${acme.split('a,b', ',')[2]}`;
  expect(await run(template)).toBe('b y b');
  expect(await run('${acme.largest()}')).toContain('acme.largest() takes 1 argument, not 0.');
});

it('loads a model through a custom loader and an inspector', async () => {
  const template = '<c:iterate select="host">${@name} ${address/octet[4]} ${gateway/@name};</c:iterate>';
  expect(await run(template, { 'lan.hosts': '10.0.0.1 gate\n10.0.0.7 web\n' })).toBe('gate 1 gate;web 7 gate;');
});
