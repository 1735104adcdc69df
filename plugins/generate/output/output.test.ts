import { chmodSync, existsSync, mkdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { render, site, transform } from '../testing/harness';

const file = (path, more = '') => `<ws:file path="${path}" template="x.jet" ${more}/>`;
const descriptor = (id, attributes = '') => `<plugin id="${id}"><extension point="org.eclipse.jet.transform">
  <transform enableEmbeddedExpressions="true" ${attributes}><tagLibraries>
    <importLibrary id="org.eclipse.jet.controlTags" usePrefix="c" autoImport="true"/>
    <importLibrary id="org.eclipse.jet.workspaceTags" autoImport="true"/>
  </tagLibraries></transform></extension></plugin>`;

describe('a transformation', () => {
  it('logs each file that it writes, and leaves the unchanged alone', async () => {
    const { printed, at, again } = await transform(`dropped\n ${file('p/d/a')}`);
    expect(printed).toBe(
      `templates/main.jet(2,2):  ${file('p/d/a')}\n    Writing file: /out/p/d/a\nSuccessful Execution\n`,
    );
    const { ino, mtimeMs } = statSync(at('out/p/d/a'));
    expect((await again()).printed).toBe('Successful Execution\n');
    expect(statSync(at('out/p/d/a'))).toMatchObject({ ino, mtimeMs });
  });

  it('nests projects and folders', async () => {
    const { tree, at } =
      await transform(`<ws:project name="p"><ws:folder path="d/e">${file('a')}</ws:folder>${file('b')}</ws:project>
      <ws:project name="q" location="deep/q2"/>${file('/q/c')}<ws:folder path="p/empty"/><ws:rebuildWorkspace/>`);
    expect(tree()).toEqual({ 'p/d/e/a': 'x', 'p/b': 'x', 'deep/q2/c': 'x' });
    expect(statSync(at('out/p/empty')).isDirectory()).toBe(true);
  });

  it('replaces unless told not to, keeps the mode, and encodes', async () => {
    const main =
      file('a') +
      file('b', 'replace="false" derived="true"') +
      file('c', 'encoding="ISO-8859-1"') +
      file('d', 'encoding="ascii"');
    const { tree, at, said, again, write } = await transform(main, { 't/x.jet': 'é', 'out/a': 'old', 'out/b': 'old' });
    expect(tree()).toEqual({ a: 'é', b: 'old', c: '\ufffd' });
    expect([readFileSync(at('out/c'), 'latin1'), said]).toEqual(['é', [expect.stringContaining('ascii has no "é"')]]);
    chmodSync(at('out/a'), 0o750);
    write({ 't/x.jet': 'new' });
    await again();
    expect([tree().a, statSync(at('out/a')).mode & 0o777]).toEqual(['new', 0o750]);
  });

  it('copies files', async () => {
    const { at } = await transform(
      `<ws:copyFile src="b" target="p/b" binary="true"/><ws:copyFile src="b" target="p/old" replace="false"/>
       <ws:copyFile src="b" target="p/u" srcEncoding="Cp1252" targetEncoding="UTF-16BE"/>
       <ws:copyFile src="p/old" srcContext="workspace" target="p/w"/>`,
      { 't/b': Buffer.from([0x80, 0]), 'out/p/old': 'A' },
    );
    expect(['b', 'old', 'u', 'w'].map((name) => readFileSync(at(`out/p/${name}`), 'hex'))).toEqual([
      '8000',
      '41',
      '20ac0000',
      '41',
    ]);
  });

  it('writes no file that has an error in it, and nothing in a dry run', async () => {
    const main = `${file('a')}<ws:file path="b" template="bad.jet"/><ws:file path="c" template="broken.jet"/>${file('a/z')}${file('d')}`;
    const { tree, said, printed, again, at } = await transform(main, {
      't/bad.jet': '${/none}',
      't/broken.jet': '<% %>',
      'out/b': 'old',
    });
    expect(tree()).toEqual({ b: 'old', d: 'x', 'a/z': 'x' });
    expect(said.map((line) => line.split(' ')[0])).toEqual([
      't/bad.jet:1:1',
      't/broken.jet:1:1',
      't/templates/main.jet:1:1',
    ]);
    expect(printed).toMatch(/Failed with 3 errors\n$/);
    expect([(await again({ out: 'dry', dryRun: true })).printed, existsSync(at('dry'))]).toEqual([
      expect.stringContaining('Would write file: /dry/d'),
      false,
    ]);
  });

  it('marks a task at its line of the file', async () => {
    const { said } = await transform(file('a'), {
      't/x.jet': 'a\n <c:marker description="Do it">b</c:marker><c:marker>c</c:marker>',
    });
    expect(said).toEqual(['out/a:2:2 info: Do it', 'out/a:2:3 info: c']);
  });

  it('takes its start template and its loader from plugin.xml, where c:iterate leaves the context', async () => {
    for (const attribute of ['modelLoader="org.eclipse.jet.json"', 'modelExtension="json"']) {
      const { tree } = await transform('', {
        't/plugin.xml': descriptor('t', `startTemplate="s.jet" ${attribute}`),
        't/s.jet': file('a'),
        't/x.jet': '<c:iterate select="l">${@top}</c:iterate>',
        'app/m.xml': '{"top":1,"l":[{},{}]}',
      });
      expect(tree()).toEqual({ a: '11' });
    }
  });

  it('overrides and invokes the transformations beside it', async () => {
    const { tree, said } = await transform(
      `<c:setVariable var="v" select="1"/>${file('a')}<ws:file path="b" template="only.jet"/><c:invokeTransform transformId="acme.other" passVariables="v"/><c:invokeTransform transformId="none"/>`,
      {
        't/plugin.xml': descriptor('t', 'overrides="acme.base"'),
        't/x.jet': '(<c:include template="x.jet" super="true"/>)',
        'base/plugin.xml': descriptor('').replace(' id=""', ''),
        'base/META-INF/MANIFEST.MF': 'Bundle-SymbolicName: acme.base; singleton:=true\r\n',
        'base/x.jet': 'base',
        'base/only.jet': 'only <c:include template="x.jet"/>',
        'o/plugin.xml': descriptor('acme.other'),
        'o/templates/main.jet': file('c'),
        'o/x.jet': '${$v}${/m/@bar}',
      },
    );
    expect(tree()).toEqual({ a: '(base)', b: 'only (base)', c: '1ABCDEF' });
    expect(said).toEqual([expect.stringContaining('holds the transformation "none"')]);
  });

  it('says what a folder lacks', async () => {
    await expect(site().run('app')).rejects.toThrow('is not a transformation: it has neither templates/main.jet');
  });
});

describe('the input', () => {
  it('is described by variables', async () => {
    const names =
      'name fileName fileExtension fullPath location projectRelativePath project.name parent.name parent.fullPath parent.location';
    const place = site({
      't.jet': names.replace(/\S+/g, '$${$$org.eclipse.jet.resource.$&}'),
      'app/.project': '',
      'app/d/a.b.xml': '<a/>',
    });
    expect((await place.run('t.jet', 'app/d/a.b.xml')).printed).toBe(
      'a.b.xml a.b xml /app/d/a.b.xml /app/d/a.b.xml d/a.b.xml app d /app/d /app/d',
    );
    expect(await render('${$a}${$b}', {}, { var: ['a=1', 'b=x=y'] })).toBe('1x=y');
  });

  it.each([
    [{}, ['app/a', 'app/b/c']],
    [{ 'app/.project': '', '.metadata/x': '' }, ['app/a', 'b/c']],
  ])('gives the default target: %j', async (tree, paths) => {
    const place = site({
      't/templates/main.jet': file('{$org.eclipse.jet.resource.project.name}/a') + file('b/c'),
      't/x.jet': '',
      ...tree,
    });
    expect((await place.run('t')).files.map(({ path }) => path)).toEqual(paths.map(place.at));
  });

  it("puts one template's text into the file or the folder that is named", async () => {
    const place = site({ 'n.conf.jet': '${1}', 'report.jet': '${2}' });
    for (const [template, out] of [
      ['n.conf.jet', 'out/d/a'],
      ['n.conf.jet', 'out/e/'],
      ['report.jet', 'out'],
    ])
      await place.run(template, undefined, { out });
    expect(place.tree()).toEqual({ 'd/a': '1', 'e/n.conf': '1', 'report.txt': '2' });
  });
});

describe('user regions', () => {
  const region = (name = '') =>
    `<c:userRegion>\n# begin${name}\n<c:initialCode unmodifiedMarker="TODO">\nTODO\n</c:initialCode>\n# end\n</c:userRegion>\n`;
  const rewritten = async (template, old) =>
    (await transform(file('a'), { 't/x.jet': template, ...(old && { 'out/a': old }) })).read('out/a');

  it.each([
    [undefined, '<BIE>'],
    ['B mine', '<BIE>'],
    ['mine E', '<BIE>'],
    ['E x B mine E y B other E', '<B mine E>'],
    ['B mine untouched E', '<BIE>'],
  ])('%s', async (old, text) =>
    expect(
      await rewritten(
        '<<c:userRegion>B<c:initialCode unmodifiedMarker="untouched">I</c:initialCode>E</c:userRegion>>',
        old,
      ),
    ).toBe(text),
  );

  it('survive another order, another indentation, CRLF and a byte-order mark', async () => {
    const old = '\ufeff# begin ab\r\n2\r\n# end\r\n# begin a\r\n1\r\n# end\r\n';
    expect(
      await rewritten(`<f:indent text="  ">\n${region(' a')}${region(' new')}${region(' ab')}</f:indent>`, old),
    ).toBe('  # begin a\n1\n  # end\n  # begin new\n  TODO\n  # end\n  # begin ab\n2\n  # end\n');
  });

  it('pair up in order where their markers are equal', async () => {
    const old = '# begin\n1\n# end\n# begin\n2\n# end\n';
    expect(await rewritten(region() + region(), old)).toBe(old);
  });

  it('are never given up for a file or a marker that cannot be read', async () => {
    const old = Buffer.from('# begin\né\n# end\n', 'latin1');
    expect(await rewritten(`new\n${region()}`, old)).toBe(old.toString());
    expect(await rewritten(`<f:uc>${region()}</f:uc>`, 'old')).toBe('old');
    expect(await rewritten('<c:userRegion><c:initialCode/></c:userRegion>', 'old')).toBe('old');
  });
});

describe('a template stays inside its folders', () => {
  it.each([
    file('../a'),
    file('p/..\\..\\a'),
    `<ws:folder path="p">${file('../../a')}</ws:folder>`,
    `<ws:project name="p" location="{$org.eclipse.jet.resource.parent.location}">${file('a')}</ws:project>`,
    file('up/a'),
    file('in/../up/a'),
    file('absolute/a'),
    file('dangling'),
    '<ws:copyFile src="../secret" target="a"/>',
    '<ws:copyFile src="link" target="a"/>',
    '<ws:copyFile src="up/secret" srcContext="workspace" target="a"/>',
    '<ws:file path="a" template="../../secret"/>',
    '<c:load url="../app/m.xml" var="v"/>',
  ])('%s', async (main) => {
    const place = site({ 't/templates/main.jet': main, 't/x.jet': 'x', secret: 's' });
    mkdirSync(place.at('out'));
    const links = { 'out/up': '..', 'out/absolute': place.at('.'), 'out/dangling': '../a', 't/link': '../secret' };
    for (const [path, to] of Object.entries(links)) symlinkSync(to, place.at(path));
    const { said } = await place.run('t', undefined, { out: 'out' });
    expect(said).toEqual([expect.stringMatching(/error: .*(leads out of|is outside) the t/)]);
    expect(['a', 'app/a', 'out/a'].filter((path) => existsSync(place.at(path)))).toEqual([]);
  });

  it('but follows a link that stays inside', async () => {
    const place = site({
      't/templates/main.jet': file('enabled/a') + file('absolute/b'),
      't/x.jet': 'x',
      'out/available/a': 'old',
      'out/enabled/other': '',
    });
    symlinkSync('../available/a', place.at('out/enabled/a'));
    symlinkSync(place.at('out/available'), place.at('out/absolute'));
    await place.run('t', undefined, { out: 'out' });
    expect(place.tree('out/available')).toEqual({ a: 'x', b: 'x' });
  });
});
