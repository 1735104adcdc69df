import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { openZip } from '../formats/zip';
import { workspace } from '../testing/harness';
import { bundleJar, jar, PRODUCT, sampleSite } from '../testing/samples';

const P2 = 'org.eclipse.equinox.p2.';
const IMPORTED = `if (!(${P2}exclude.import=true))`;
const zipAt = (path: string) => openZip(readFileSync(path), path);

it('describes bundles, fragments and sources', async () => {
  const headers = `Bundle-Name: %name
Bundle-Localization: plugin
Export-Package: a;b;version=1.2;uses:="c,d",c
Require-Bundle: r;bundle-version="[1,2)",s;resolution:=optional
Import-Package: p;version=2
DynamicImport-Package: *
Eclipse-PlatformFilter: (osgi.os=linux)
Bundle-RequiredExecutionEnvironment: J2SE-1.5, CDC-1.0/Foundation-1.0
Require-Capability: osgi.extender;filter:="(osgi.extender=osgi.component)"
Provide-Capability: acme.skin;acme.skin=dark;version:List<Version>="2,3";tones:List<String>="a, b"`;
  const texts = { 'plugin.properties': 'name=One\nunused=x', 'plugin_de_CH.properties': 'name=Eins' };
  const { run, unit, text } = workspace({
    'in/plugins/any name.jar': await bundleJar('one; singleton:=true', '1.2', headers, texts),
    'in/plugins/f.jar': await bundleJar('part', '3', 'Fragment-Host: one;bundle-version="1.0"'),
    'in/plugins/s.jar': await bundleJar('one.source', '1.2', 'Eclipse-SourceBundle: one'),
    'in/plugins/plain.jar': await jar({ 'A.class': '' }),
    'in/plugins/notes.txt': '',
  });
  expect((await run('F -source in -mr repo')).warnings).toEqual([expect.stringMatching(/plain.jar has no Bundle-Sym/)]);
  expect(unit('one')).toEqual({
    id: 'one',
    version: '1.2.0',
    generation: '2',
    filter: '(osgi.os=linux)',
    properties: {
      [`${P2}name`]: '%name',
      [`${P2}bundle.localization`]: 'plugin',
      'df_LT.name': 'One',
      'de_CH.name': 'Eins',
    },
    provides: [
      'one 1.2.0',
      'osgi.bundle one 1.2.0',
      'java.package a 1.2.0',
      'java.package b 1.2.0',
      'java.package c',
      'osgi.identity one 1.2.0',
      'acme.skin dark 2.0.0',
      'acme.skin dark 3.0.0',
      'eclipse.type bundle 1.0.0',
      'localization df_LT 1.0.0',
      'localization de_CH 1.0.0',
    ],
    requires: [
      'osgi.bundle r [1.0.0,2.0.0)',
      'osgi.bundle s (optional)',
      'java.package p 2.0.0',
      'osgi.extender (osgi.extender=osgi.component)',
      'osgi.ee (|(&(osgi.ee=JavaSE)(version=1.5))(&(osgi.ee=CDC/Foundation)(version=1.0)))',
      'one.source [1.2.0,1.2.0] (optional) if (org.eclipse.update.install.sources=true)',
    ],
    instructions: { manifest: 'Bundle-SymbolicName: one; singleton:=true\nBundle-Version: 1.2' },
  });
  expect(text('repo/content.xml')).toContain("<property name='tones' value='a,b' type='List'/>");
  const { singleton, requires, provides } = unit('part');
  expect([singleton, requires[0], provides.at(-1)]).toEqual([
    'false',
    'osgi.bundle one 1.0.0',
    'osgi.fragment one 3.0.0',
  ]);
  expect(unit('one.source').provides).toContain('eclipse.type source 1.0.0');
});

it('describes a feature, and zips folders with the manifest first', async () => {
  const { run, unit, at, text } = workspace({
    'f/feature.xml': `<feature id="f" version="1" label="%label" os="linux">
      <license url="%url">Be kind</license>
      <url><update url="https://example.org/a site"/></url>
      <includes id="g" version="0.0.0" optional="true"/>
      <requires><import plugin="p" version="1.2.3" match="equivalent"/><import feature="h" version="1.2.3"/></requires>
      <plugin id="b" version="2.0" os="linux, win32" arch="x86"/>
    </feature>`,
    'f/feature.properties': 'label=Fine',
    'b/A.txt': 'a',
    'b/META-INF/MANIFEST.MF': 'Bundle-SymbolicName: b\nBundle-Version: 2',
  });
  await run('F -features f -bundles b -mr repo -ar repo -pa');
  expect(unit('f.feature.group')).toMatchObject({
    filter: '(osgi.os=linux)',
    properties: { 'df_LT.label': 'Fine', [`${P2}type.group`]: 'true' },
    requires: [
      `p [1.2.3,1.3.0) ${IMPORTED}`,
      `h.feature.group ${IMPORTED}`,
      'g.feature.group (optional)',
      'b [2.0.0,2.0.0] if (&(|(osgi.os=linux)(osgi.os=win32))(osgi.arch=x86))',
      'f.feature.jar [1.0.0,1.0.0] if (org.eclipse.update.install.features=true)',
    ],
  });
  expect(unit('b').instructions.zipped).toBe('true');
  expect(text('repo/content.xml')).toMatch(/uri='https:\/\/example.org\/a%20site'.*<license uri='%25url'/s);
  expect((await zipAt(at('repo/plugins/b_2.0.0.jar'))).names).toEqual(['META-INF/MANIFEST.MF', 'A.txt']);
  expect(await run('F -features f -bundles b -mr repo -ar repo -pa -append')).toMatchObject({
    copiedFiles: 0,
    warnings: [],
  });
});

it('puts categories over what the repository holds', async () => {
  const categories = (label: string) => `<site>
    <feature url="features/acme.tools_1.0.0.qualifier.jar"><category name="inner"/></feature>
    <iu id="acme.ui" range="[1,2)"><category name="outer"/></iu>
    <bundle id="acme.core"/>
    <feature id="gone"><category name="empty"/></feature>
    <category-def name="outer" label="${label}"/>
    <category-def name="inner" label="Inner"><category name="outer"/></category-def>
    <category-def name="empty" label="Empty"/>
  </site>`;
  const { run, unit, at, write, ids } = workspace({
    ...(await sampleSite('in', '1.0.0.v1')),
    ...(await sampleSite('in', '1.0.0.v2')),
    ...(await sampleSite('in', '2.0.0')),
    'category.xml': categories('Otter'),
  });
  await run('F -source in -mr repo');
  const line = 'C -mr repo -categoryDefinition file:category.xml';
  expect(await run(`${line} -categoryQualifier q`)).toMatchObject({
    addedUnits: 3,
    warnings: ['The feature gone is not in the repository, and is left out.'],
  });
  const inner = unit('q.inner');
  expect(inner.requires).toEqual(['acme.tools.feature.group [1.0.0.v2,1.0.0.v2]']);
  expect(unit('q.outer').requires).toEqual([
    'acme.ui [1.0.0.v1,1.0.0.v1]',
    'acme.ui [1.0.0.v2,1.0.0.v2]',
    `q.inner [${inner.version},${inner.version}]`,
  ]);
  expect(unit('q.Default')).toMatchObject({
    requires: ['acme.core [2.0.0,2.0.0]'],
    properties: { [`${P2}name`]: 'Uncategorized' },
  });

  write({ 'category.xml': categories('Outer') });
  expect((await run(`${line} -categoryQualifier q`)).addedUnits).toBe(0);
  expect(unit('q.outer').properties[`${P2}name`]).toBe('Outer');
  await run('U -source in -mr repo -append -categoryVersion 4.2');
  expect(await ids()).toContain(`file:${at('in/site.xml')}.tools 4.2.0`);
  write({ 'category.xml': '<site><category-def name="a"><category name="a"/></category-def></site>' });
  await expect(run(line)).rejects.toThrow('the category "a" is inside itself');
});

it('publishes a product with its settings and launchers, and not its parts', async () => {
  const { run, unit, at, write, names } = workspace({
    ...(await sampleSite('in')),
    'a.product': PRODUCT,
    'exe/bin/gtk/linux/x86/launcher': 'ELF',
    'exe/bin/cocoa/macosx/aarch64/Eclipse.app/Contents/MacOS/launcher': 'Mach-O',
  });
  await run('F -source in -mr repo');
  const line = 'P -productFile a.product -mr repo -ar repo -flavor t';
  await run(`${line} -append -executables exe -configs gtk.linux.x86,cocoa.macosx.aarch64`);
  expect(unit('acme.ide')).toMatchObject({
    version: '3.1.0',
    properties: { [`${P2}name`]: 'Acme IDE', [`${P2}type.product`]: 'true', [`${P2}type.group`]: 'true' },
    requires: [
      'acme.tools.feature.group [1.0.0,1.0.0]',
      'tacme.ide.configuration [3.1.0,3.1.0]',
      'tacme.ide.application [3.1.0,3.1.0]',
    ],
  });
  expect(unit('tacme.ide.ini.gtk.linux.x86').instructions.configure).toBe(
    'addJvmArg(jvmArg:-Dlist=a${#44}b);addProgramArg(programArg:-data);addProgramArg(programArg:my work);',
  );
  expect(unit('tacme.ide.ini.cocoa.macosx.aarch64').instructions.configure).toContain('-XstartOnFirstThread');
  expect(unit('tacme.ide.config.gtk.linux.x86').instructions.configure).toContain('propName:acme.mode,propValue:fast');
  expect(unit('tacme.ide.config.cocoa.macosx.aarch64').instructions.configure).not.toContain('acme.mode');
  expect(unit('tgtk.linux.x86acme.core')).toMatchObject({
    filter: '(&(osgi.os=linux)(osgi.ws=gtk)(osgi.arch=x86))',
    instructions: { configure: 'setStartLevel(startLevel:2);markStarted(started:true);' },
  });
  expect((await zipAt(at('repo/binary/acme.ide.executable.gtk.linux.x86_3.1.0'))).names).toEqual(['acme']);
  expect(names()).toEqual(['artifacts.xml', 'binary', 'content.xml']);
  await expect(run(`${line} -executables exe -configs win32.win32.x86`)).rejects.toThrow(
    'no launcher in bin/win32/win32/x86',
  );

  write({ 'a.product': PRODUCT.replace('useFeatures="true"', '') });
  expect((await run(line)).warnings).toEqual(['The product needs 1 unit that the repository lacks: acme.core.']);
  expect(unit('acme.ide').requires).toEqual(['acme.core', 'tacme.ide.configuration [3.1.0,3.1.0]']);
});
