import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { attempt, complaints, render, site } from '../testing/harness';

const CORPUS = join(__dirname, '../../../../shared/corpus/jet/order-report');
const XMI = 'xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

const feature = (kind, name, type, more = '') =>
  `<eStructuralFeatures xsi:type="ecore:E${kind}" name="${name}" eType="${
    type.startsWith('E') ? `ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//${type}` : `#//${type}`
  }" ${more}/>`;
const MANY = 'upperBound="-1"';
const ECORE = `<ecore:EPackage ${XMI} xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore" name="net" nsURI="urn:net">
  <eClassifiers xsi:type="ecore:EClass" name="Net">
    ${feature('Reference', 'hosts', 'Host', `${MANY} containment="true" eOpposite="#//Host/net"`)}
    ${feature('Reference', 'pools', 'Pool', `${MANY} containment="true"`)}
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Host">
    ${feature('Attribute', 'name', 'EString', 'iD="true" lowerBound="1"')}
    ${feature('Attribute', 'port', 'EInt', 'defaultValueLiteral="22"')}
    ${feature('Attribute', 'up', 'EBoolean')} ${feature('Attribute', 'tags', 'EString', MANY)}
    ${feature('Attribute', 'tier', 'Tier')} ${feature('Reference', 'net', 'Net')}
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Proxy" eSuperTypes="#//Host"/>
  <eClassifiers xsi:type="ecore:EClass" name="Pool">${feature('Reference', 'members', 'Host', MANY)}</eClassifiers>
  <eClassifiers xsi:type="ecore:EEnum" name="Tier"><eLiterals name="test"/><eLiterals name="live"/></eClassifiers>
</ecore:EPackage>`;
const net = (inside, more = '') => `<n:Net ${XMI} xmlns:n="urn:net" ${more}>${inside}</n:Net>`;
const NET = net(`<hosts name="a" port="80"><tags>x</tags><tags>y</tags></hosts>
  <hosts xsi:type="n:Proxy" name="b"/> <hosts><name>c</name></hosts>
  <pools members="//@hosts.2
    //@hosts[name='a'] b"/>
  <pools><members href="far/other.xmi#z"/></pools>`);
const NETS = { 'app/m.xmi': NET, 'app/net.ecore': ECORE, 'app/far/other.xmi': net('<hosts name="z"/>') };
const each = (select, body) => `<c:iterate select="${select}" delimiter=" ">${body}</c:iterate>`;

describe.runIf(existsSync(CORPUS))('the order report', () => {
  it.each(['report-10.jet', 'report-pre10.jet'])('%s', async (name) => {
    const { text, said } = await site().run(join(CORPUS, name), join(CORPUS, 'OrderSystem.xmi'), {
      loader: 'org.eclipse.jet.emf',
    });
    expect([text, said]).toEqual([readFileSync(join(CORPUS, 'expected-exact.txt'), 'utf8'), []]);
  });
});

describe('XMI', () => {
  it.each([
    ['${count(/contents | /* | /Net)} ${count(/contents/hosts)} ${count(/Net/hosts)}', '1 3 3'],
    [each('//pools[1]/members', '${@name}'), 'c a b'],
    ['${/*/pools[2]/members/@name} ${count(//pools/@members)}', 'z 0'],
    [`${each('/*/Host', '${@name}')} \${/*/Proxy/@name}`, 'a b c b'],
    [
      each('/*/hosts', '${@port},${@up},${@tier},${count(tags)},${count(net/pools)}'),
      '80,false,test,2,2 22,false,test,0,2 22,false,test,0,2',
    ],
    [`${each('/*/hosts', '${emf.eClass()/@name}')} \${emf.eClass(/*/Proxy)/eSuperTypes/@name}`, 'Host Proxy Host Host'],
    ['<c:removeElement select="/*/Proxy"/>${count(//pools[1]/members)}', '2'],
  ])('%s', async (template, text) => expect(await render(template, NETS)).toBe(text));

  it('finds the .ecore by xsi:schemaLocation, for emfxml too, and not for xml', async () => {
    const model = net(
      '<hosts name="a"/><pools members="a"/>',
      'xsi:schemaLocation="urn:net\n../meta%20model/net.ecore"',
    );
    const tree = { 'app/m.xml': model, 'meta model/net.ecore': ECORE };
    expect(await render('${count(//pools/members)}', tree)).toBe('1');
    expect(await render('${count(//pools/members)}', tree, { loader: 'org.eclipse.jet.xml' })).toBe('0');
    expect(await render('${//pools/@members}', { 'app/m.xml': model })).toBe('a');
  });

  it('reads an .ecore as a model', async () => {
    const template = each("/EPackage/EClass[@name='Host']/EAttribute", '${@name}:${eType/@name}:${@upperBound}');
    expect(await render(template, { 'net.ecore': ECORE })).toBe(
      'name:EString:1 port:EInt:1 up:EBoolean:1 tags:EString:-1 tier:Tier:1',
    );
  });

  it('reads UML, and finds its stereotypes', async () => {
    const model = `<xmi:XMI ${XMI} xmlns:uml="http://www.eclipse.org/uml2/5.0.0/UML" xmlns:Db="urn:db">
      <uml:Model xmi:id="m"><packagedElement xmi:type="uml:Class" xmi:id="1" name="A"><ownedAttribute type="2"/></packagedElement>
      <packagedElement xmi:type="uml:Class" xmi:id="2" name="B"/></uml:Model><Db:Table base_Class="2" schema="s"/></xmi:XMI>`;
    const template =
      "${//ownedAttribute/type/@name} ${/Model/Class[uml2.stereotype('Db::Table')]/@name} ${uml2.stereotype(//Class[2], 'Db::Table')/@schema}";
    expect(await render(template, { 'm.uml': model })).toBe('B B s');
  });

  it.each([
    [
      net('\n<pools members="//@hosts.9"/>'),
      'm.xmi:2 error: The reference "members" leads to "//@hosts.9", which is not there.',
    ],
    [net('\n\n<hosts colour="red"/>'), 'm.xmi:3 error: The class Host has no feature "colour".'],
    [net('<hosts xsi:type="n:Cat"/>'), 'The metamodel has no class "Cat".'],
    ['<A xmlns="urn:other"/>', 'No .ecore file has the namespace "urn:other".'],
    [
      net('<pools members="urn:far#a"/>'),
      'warning: The reference "members" leads to "urn:far#a", which is not fetched.',
    ],
  ])('complains of %#', async (model, message) =>
    expect(await complaints('', { 'm.xmi': model, 'net.ecore': ECORE })).toContain(message),
  );
});

describe('XML', () => {
  it.each([
    Buffer.from('\ufeff<m a="é"/>'),
    Buffer.from('\ufeff<?xml version="1.0" encoding="UTF-16"?>\r\n<m a="é"/>', 'utf16le'),
    Buffer.from('\n<?xml version="1.0" encoding="ISO-8859-1"?><m a="é"/>', 'latin1'),
  ])('is read however it is saved, under any extension: %#', async (bytes) =>
    expect(await render('${/m/@a}', { 'M.CFG': bytes })).toBe('é'),
  );

  it('expands no entity of a DOCTYPE, and names the place of a fault', async () => {
    const model = '<!DOCTYPE m [<!ENTITY e SYSTEM "secret.txt">]>\n<m>&e;</m>';
    expect(await complaints('${/m}', { 'm.xml': model, 'secret.txt': 's' })).toBe(
      'm.xml:2:6 error: The entities of a DOCTYPE are not supported. Write the text in their place.',
    );
  });
});

describe('JSON and YAML', () => {
  const template = `\${@name} \${name} \${v} \${count(none)} ${each('servers', '${@host}:${count(ports)}')} \${grid[2]/item} \${*[name()='a b']}`;
  it.each([
    [
      'm.json',
      '{"name":"n","v":1.10,"none":null,"servers":[{"host":"a","ports":[1,2]},{"host":"b"}],\n// note\n"grid":[[1],[2]],"a b":true,}',
    ],
    [
      'm.YML',
      'name: n\nv: 1.10\nnone:\nbase: &b {host: b}\nservers:\n  - {host: a, ports: [1, 2]}\n  - <<: *b\ngrid: [[1], [2]]\na b: true',
    ],
  ])('%s', async (name, model) => expect(await render(template, { [name]: model })).toBe('n n 1.10 0 a:2 b:0 2 true'));

  it('shows a list at the top, and several documents, as items', async () => {
    expect(await render('${item[2]/@a}', { 'm.json': '[{"a":1},{"a":2}]' })).toBe('2');
    expect(await render('${item[2]/@a}', { 'm.yaml': 'a: 1\n---\na: 0644' })).toBe('0644');
    expect(await render('${@a}${b/@c}', { 'm.yaml': 'a: 1\rb:\r  c: 2\r' })).toBe('12');
  });

  it('names the place of a fault', async () => {
    expect(await complaints('', { 'm.json': '{\n "a" 1}' })).toBe(
      'm.json:2:6 error: This is not JSON: colon expected.',
    );
    expect(await complaints('', { 'm.json': '[NaN]' })).toContain('1:2 error: This is not JSON: invalid symbol "NaN".');
    expect(await complaints('', { 'm.yaml': '# none\n' })).toBe('m.yaml warning: The model is empty.');
    expect(await complaints('', { 'm.yaml': 'a: 1\nb: [' })).toMatch(/^m.yaml:2:\d+ error: This is not YAML/);
    expect(await complaints('', { 'm.yaml': 'a: 1\nb: 2\na: 3' })).toBe(
      'm.yaml:3:1 error: This is not YAML: the key "a" is there twice.',
    );
  });
});

describe('Java', () => {
  const SOURCE = `package a.b;
import static java.util.Map.*;
/** An order.
 * @since 2 */
@Table(name = "t") public final class Order<T> extends Base implements A, B {
  private int id = 1, rank;
  java.util.List<String> names;
  { id++; }
  Order(int id, String... more) throws Oops { for (int i = 0; i < 2; i++) if (!ok(i)) return; else id += 2; }
  enum Kind { BIG, SMALL }
}`;
  const type = '/compilationUnit/types';
  it.each([
    [
      each(`${type}/bodyDeclarations[@nodeType='FieldDeclaration']/fragments`, '${../type} ${name/@identifier}'),
      'int id int rank java.util.List<String> names',
    ],
    [
      each('/compilationUnit/package', '${name/@fullyQualifiedName} ${@offset} ${@length} ${@source}'),
      'a.b 0 12 package a.b;',
    ],
    [each('//imports', '${name} ${@static} ${@onDemand}'), 'java.util.Map true true'],
    [
      each(type, '${name} ${@interface} ${superclassType/name} ${superInterfaceTypes[2]} ${typeParameters/name}'),
      'Order false Base B T',
    ],
    [each(`${type}/modifiers`, '${@nodeType}${string(@keyword)}'), 'NormalAnnotation Modifierpublic Modifierfinal'],
    [
      each(type, "${modifiers/values/value/@escapedValue} ${javadoc/tags} ${javadoc/tags[@tagName='@since']}"),
      '"t" An order. 2',
    ],
    [
      each(`${type}/bodyDeclarations`, '${@nodeType}'),
      'FieldDeclaration FieldDeclaration Initializer MethodDeclaration EnumDeclaration',
    ],
    [
      each(
        '//MethodDeclaration',
        '${@constructor} ${parameters[2]/name} ${parameters[2]/@varargs} ${thrownExceptionTypes}',
      ),
      'true more true Oops',
    ],
    [
      each(
        '//ForStatement',
        '${expression/@operator} ${updaters} ${body/expression/operand/name} ${body/elseStatement/expression/rightHandSide}',
      ),
      '< i++ ok 2',
    ],
    [each('//enumConstants', '${name}'), 'BIG SMALL'],
  ])('%s', async (template, text) => expect(await render(template, { 'Order.java': SOURCE })).toBe(text));

  it('refuses broken declarations, and only warns of a broken statement', async () => {
    expect(await complaints('', { 'A.java': 'class A {\n int ;; ) }' })).toMatch(
      /^A.java:2:\d+ error: This is not Java/,
    );
    const { text, said } = await attempt('${//MethodDeclaration/name}', { 'A.java': 'class A { void m() { a +; } }' });
    expect([text, said]).toEqual(['m', [expect.stringContaining('warning')]]);
  });
});

describe('files and folders', () => {
  it('lists a folder in order, and follows no link', async () => {
    const template = `\${/project/@name} ${each('/*//*', '${name()}:${@path}')} \${//file[@fileExtension='txt']/@size}`;
    const place = site({ 't.jet': template, 'app/.project': '', 'app/d/b.txt': 'abc' });
    symlinkSync('..', place.at('app/d/up'));
    expect((await place.run('t.jet', 'app')).text).toBe(
      'app file:.project folder:d file:d/b.txt folder:d/up file:m.xml 3',
    );
  });

  it('shows a file, if that loader is named', async () => {
    expect(await render('${/file/@fileName}', {}, { loader: 'org.eclipse.jet.resource' })).toBe('m');
    await expect(render('', {}, { loader: 'toml' })).rejects.toThrow(
      'There is no model loader "toml". There are: emfxml,',
    );
  });
});
