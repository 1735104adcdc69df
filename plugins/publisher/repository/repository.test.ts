import { createHash } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { workspace } from '../testing/harness';
import { bundleJar, CATEGORIES, jar, sampleSite } from '../testing/samples';

const ALL = 'F -source in -mr repo -ar repo -pa';
/** A repository of the one unit `packed`, from the xz program. */
const XZ = Buffer.from(
  '/Td6WFoAAATm1rRGAgAhAQAAAAA3J5fW4ABcAExdAB4ciKcz+Vjq8f80G8o4KpYd1CGh4CTlbQ5gUe3QWSODO4Gcm5s61wTfaqwOZkcp/ji8B5oYQWw/ghKKtjDXz3Bv9zw90X2BxkqILtcA+LRJTjEQN5kAAWhdzXl4mB+2830BAAAAAARZWg==',
  'base64',
);
const ODD_UNIT = `<unit id="odd" version="raw:1.'a'" future="yes">some <b>mixed</b> text<!-- why --><![CDATA[<]]></unit>`;
const PACKED = `<artifact classifier='osgi.bundle' id='acme.core' version='1.0.0'>
  <processing size='1'><step id='unpack' required='true'/></processing>
  <properties size='1'><property name='format' value='packed'/></properties></artifact>`;
const FOREIGN = {
  content: `<repository name='Theirs' type='t' version='1' provider='Them'>
    <properties size='1'><property name='p2.statsURI' value='x'/></properties>
    <units size='2'>${ODD_UNIT}<stranger/></units><appendix a='1'/></repository>`,
  artifacts: `<repository name='Theirs' type='t' version='1'><mappings size='2'>
    <rule filter='(&amp; (classifier=osgi.bundle) (format=packed))' output='\${repoUrl}/plugins/\${id}.pack.gz'/>
    <rule filter='(&amp; (classifier=osgi.bundle))' output='\${repoUrl}/lib/\${version}/\${id}.jar'/>
    </mappings><artifacts size='1'>${PACKED}</artifacts></repository>`,
};

it('writes files, sizes and checksums, and overwrites unless told to append', async () => {
  const { run, text, names, ids, at } = workspace({
    ...(await sampleSite('in')),
    ...(await sampleSite('new', '2.0.0')),
  });
  expect(await run(`${ALL} -metadataRepositoryName Mine`)).toMatchObject({ units: 4, artifacts: 3, copiedFiles: 3 });
  const bytes = readFileSync(at('in/plugins/acme.ui_1.0.0.jar'));
  expect(readFileSync(at('repo/plugins/acme.ui_1.0.0.jar'))).toEqual(bytes);
  expect(text('repo/artifacts.xml')).toContain(`'download.size' value='${bytes.length}'`);
  expect(text('repo/artifacts.xml')).toContain(createHash('sha256').update(bytes).digest('hex'));
  expect(text('repo/content.xml')).toMatch(
    /^<\?xml .*\n<\?metadataRepository version='1.2.0'\?>\n<repository name='Mine'/,
  );

  expect(await run('F -source new -mr repo -ar repo -pa -append -compress')).toMatchObject({
    units: 8,
    addedArtifacts: 3,
  });
  await run('C -mr repo -categoryDefinition in/site.xml');
  expect([names(), (await ids()).length]).toEqual([['artifacts.jar', 'content.jar', 'features', 'plugins'], 9]);
  expect(await run(ALL)).toMatchObject({ units: 4, artifacts: 3 });
  expect(names()).toEqual(['artifacts.xml', 'content.xml', 'features', 'plugins']);
});

it.each(['xml', 'jar'])("keeps all of another program's %s, and follows its rules", async (form) => {
  const { run, text, names, write } = workspace(await sampleSite('in'));
  for (const [name, xml] of Object.entries(FOREIGN))
    write({ [`repo/${name}.${form}`]: form === 'jar' ? await jar({ [`${name}.xml`]: xml }) : xml });
  expect(await run(`${ALL} -append`)).toMatchObject({ addedUnits: 4, artifacts: 4 });
  for (const kept of [ODD_UNIT, '<stranger/>', "<appendix a='1'/>", 'p2.statsURI', "name='Theirs'", "provider='Them'"])
    expect(text('repo/content.xml')).toContain(kept);
  expect(text('repo/artifacts.xml')).toContain(PACKED);
  expect(names('repo/lib/1.0.0')).toEqual(['acme.core.jar', 'acme.ui.jar']);
});

it('takes in every form of the index, and leaves none that is outdated', async () => {
  const { run, text, names, ids } = workspace({
    ...(await sampleSite('in')),
    'repo/content.xml.xz': XZ,
    'repo/content.xml': FOREIGN.content,
    'repo/p2.index': 'version=1\r\nmetadata.repository.factory.order=content.xml.xz,\\!\r\nother=1\r\n',
  });
  expect(await ids()).toEqual(['packed 1.0.0']);
  expect((await run('F -source in -mr repo -append -compress')).warnings[0]).toContain(
    'content.xml.xz is replaced by content.jar',
  );
  expect(await ids()).toEqual(expect.arrayContaining(['packed 1.0.0', "odd raw:1.'a'", 'acme.ui 1.0.0']));
  expect(names()).toEqual(['content.jar', 'p2.index']);
  expect(text('repo/p2.index')).toBe('version=1\r\nmetadata.repository.factory.order=content.xml,\\!\r\nother=1\r\n');
});

it('lists a composite, and does not publish over it', async () => {
  const children = ['a/', '.', 'https://example.org/b'].map((location) => `<child location='${location}'/>`).join('');
  const { run, ids } = workspace({
    ...(await sampleSite('in')),
    'repo/compositeContent.xml': `<repository><children>${children}</children></repository>`,
  });
  await expect(run(ALL)).rejects.toThrow('is a composite repository');
  await run('F -source in -mr repo/a');
  expect(await ids()).toHaveLength(4);
});

it('never replaces a published artifact, but restores a lost one', async () => {
  const { run, write, text, at } = workspace(await sampleSite('in'));
  await run(ALL);
  const published = text('repo/plugins/acme.ui_1.0.0.jar');
  write({ 'in/plugins/acme.ui_1.0.0.jar': await bundleJar('acme.ui', '1.0.0') });
  rmSync(at('repo/plugins/acme.core_1.0.0.jar'));
  expect(await run(`${ALL} -append`)).toMatchObject({
    copiedFiles: 1,
    warnings: ['acme.ui 1.0.0 is published already with other contents, which are kept.'],
  });
  expect(text('repo/plugins/acme.ui_1.0.0.jar')).toBe(published);
});

it('indexes a site in place, once without -append', async () => {
  const { run } = workspace(await sampleSite('in'));
  const line = 'U -source in -mr in -ar in/';
  expect(await run(`${line} -pa`)).toMatchObject({ artifacts: 3, copiedFiles: 0, warnings: [] });
  await expect(run(line)).rejects.toThrow('is also the source, and is not empty. Use -append');
  expect(await run(`${line} -append`)).toMatchObject({ addedUnits: 0, warnings: [] });
  expect((await run('F -source in -mr repo -ar repo')).warnings[0]).toContain('lacks the files of 3 artifacts');
});

it.each(['fails', 'is cancelled'])('leaves all as it was if any change %s', async (how) => {
  const { run, tree, write } = workspace({
    ...(await sampleSite('in')),
    'a/repo/content.xml.xz': XZ,
    'a/repo/plugins/': '',
  });
  write({ 'a/repo/plugins/acme.ui_1.0.0.jar': 'unlisted', 'a/repo/artifacts.xml': '<repository/>' });
  const before = tree('a');
  for (let step = 0; ; step++) {
    const controller = new AbortController();
    let count = 0;
    const beforeChange = (name, path) => {
      const isTidying = name === 'remove' && !path.includes('.xml');
      if (isTidying || count++ !== step) return;
      if (how === 'fails') throw new Error('The disk is full.');
      controller.abort();
    };
    const line = 'F -source in -mr a/repo -ar a/repo -pa -append -compress';
    const error = await run(line, { beforeChange, signal: controller.signal }).then(() => undefined, String);
    if (count <= step) return expect([error, step > 12]).toEqual([undefined, true]);
    expect(error).toMatch(/disk is full|cancelled/i);
    expect(tree('a')).toEqual(before);
  }
});

it('undoes a write that was made although it failed', async () => {
  const { run, tree, write } = workspace({ ...(await sampleSite('in')), 'repo/content.xml': '<repository/>' });
  const before = tree();
  let hasFailed = false;
  const beforeChange = (_, path) => {
    if (hasFailed || !path.endsWith('content.xml')) return;
    hasFailed = true;
    write({ 'repo/content.xml': 'new' });
    throw new Error('The link was lost.');
  };
  await expect(run(ALL, { beforeChange })).rejects.toThrow('The link was lost.');
  expect(tree()).toEqual(before);
});

it('loses nothing to runs at the same time', async () => {
  const { run, write, ids, names } = workspace();
  const versions = ['1.0.0', '2.0.0', '3.0.0'];
  for (const version of versions) write(await sampleSite(version, version));
  await Promise.all(versions.map((version) => run(`F -source ${version} -mr repo -ar repo -pa -append`)));
  expect([(await ids()).length, names('repo/plugins').length, names().length]).toEqual([12, 6, 4]);
});

it('refuses bad input by name, and makes nothing', async () => {
  const rule = (output: string) =>
    `<repository><mappings><rule filter='(classifier=osgi.bundle)' output='${output}'/></mappings></repository>`;
  const cases = [
    [{ 'in/plugins/z.jar': 'text' }, "z.jar: it can't be read as a zip file"],
    [{ 'in/plugins/z.jar': await bundleJar('../../x', '1') }, 'Bundle-SymbolicName: the name "../../x" may hold only'],
    [
      { 'in/plugins/z.jar': await bundleJar('z', '1.x') },
      'z.jar/META-INF/MANIFEST.MF, Bundle-Version: "1.x" is no version',
    ],
    [{ 'in/features/z/feature.xml': '<feature id="z">\n<plugin/></feature>' }, 'line 2: the id of <plugin> is missing'],
    [{ 'in/site.xml': CATEGORIES.replace('0.0.0', 'new') }, 'site.xml, line 2: "new" is no version'],
    [{ 'out/repo/content.xml': '<repository><units>' }, 'content.xml, line 1: this is not valid XML'],
    [{ 'out/repo/content.xml.xz': XZ.subarray(0, 60) }, "can't be read as an xz file"],
    [{ 'out/repo/artifacts.xml': rule('${repoUrl}/../${id}') }, 'which is no file of its own there'],
    [{ 'out/repo': '' }, 'folder'],
  ];
  for (const [files, message] of cases) {
    const { run, tree } = workspace({ ...(await sampleSite('in')), ...files });
    const before = tree('out');
    await expect(run('U -source in -mr out/repo -ar out/repo -pa -append')).rejects.toThrow(message);
    expect(tree('out')).toEqual(before);
  }
});
