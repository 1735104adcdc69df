import { packZip } from '../formats/zip';

export function jar(files: Record<string, string | Uint8Array>): Promise<Uint8Array> {
  return packZip(Object.entries(files).map(([name, content]) => ({ name, content: Buffer.from(content) })));
}

export function bundleJar(id: string, version: string, headers = '', files = {}): Promise<Uint8Array> {
  const manifest = `Manifest-Version: 1.0\nBundle-SymbolicName: ${id}\nBundle-Version: ${version}\n${headers}`;
  return jar({ 'META-INF/MANIFEST.MF': manifest, ...files });
}

export const CATEGORIES = `<site>
  <feature id="acme.tools" version="0.0.0"><category name="tools"/></feature>
  <category-def name="tools" label="Acme Tools"><description>For daily work</description></category-def>
</site>`;

export const PRODUCT = `<product name="Acme IDE" uid="acme.ide" id="acme.ui.product" application="acme.ui.app"
    version="3.1" useFeatures="true">
  <launcher name="acme"/>
  <launcherArgs>
    <programArgs>-data "my work"</programArgs>
    <vmArgs>-Dlist=a,b</vmArgs>
    <vmArgsMac>-XstartOnFirstThread</vmArgsMac>
  </launcherArgs>
  <plugins><plugin id="acme.core"/></plugins>
  <features><feature id="acme.tools"/></features>
  <configurations>
    <plugin id="acme.core" autoStart="true" startLevel="2"/>
    <property name="acme.mode" value="fast" os="linux"/>
  </configurations>
</product>`;

/** An update site of one feature and two bundles, as files below `folder`. */
export async function sampleSite(folder: string, version = '1.0.0'): Promise<Record<string, string | Uint8Array>> {
  const feature = `<feature id="acme.tools" version="${version}" label="Acme Tools" provider-name="Acme">
    <plugin id="acme.core" version="${version}"/><plugin id="acme.ui" version="${version}"/>
  </feature>`;
  const core = 'Bundle-Name: Acme Core\nExport-Package: acme.core.api;version="1.0"\n';
  const ui = 'Bundle-Name: Acme Window\nImport-Package: acme.core.api;version="[1,2)"\n';
  return {
    [`${folder}/site.xml`]: CATEGORIES,
    [`${folder}/features/acme.tools_${version}.jar`]: await jar({ 'feature.xml': feature }),
    [`${folder}/plugins/acme.core_${version}.jar`]: await bundleJar('acme.core', version, core),
    [`${folder}/plugins/acme.ui_${version}.jar`]: await bundleJar('acme.ui', version, ui),
  };
}
