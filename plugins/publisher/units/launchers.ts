import { refusal } from '../../shared/refusal';
import { type Contents, packJar } from '../contents';
import { ANY, exactly } from '../formats/version';
import type { Element } from '../formats/xml';
import type { Described } from './bundle';
import type { Config } from './configs';
import { action, type Product } from './product-file';
import { bundleSettings } from './product-settings';
import { type ArtifactKey, IU, provided, required, unit } from './unit';

const LAUNCHER = 'org.eclipse.equinox.launcher';

export interface Launcher extends Described {
  bytes: Uint8Array;
}

/** The files of `bin/WS/OS/ARCH` in the launcher feature, with the program under the product's name for it. */
export async function describeLauncher(product: Product, config: Config, executables: Contents): Promise<Launcher> {
  const { ws, os, arch, filter } = config;
  if (!ws || !os || !arch) throw refusal('usage', 'Launchers need whole configurations, such as gtk.linux.x86_64.');
  const folder = `bin/${ws}/${os}/${arch}`;
  const found = await executables.entries(folder);
  if (found.length === 0) throw refusal('not-found', `${executables.label} has no launcher in ${folder}.`);
  const { flavor, version, launcherName } = product;
  const programs: string[] = [];
  const entries = found.map((entry) => {
    const [, parent, ending = ''] = /^((?:.*\/MacOS\/)?)(?:launcher|eclipse)(\.exe)?$/.exec(entry.name) ?? [];
    if (parent === undefined) return entry;
    const name = parent + launcherName + ending;
    programs.push(name);
    return { ...entry, name, mode: 0o755 };
  });

  const id = `${product.id}.executable.${config.name}`;
  const key: ArtifactKey = { classifier: 'binary', id, version };
  const archive = '(source:@artifact, target:${installFolder});';
  const permissions = programs
    .filter(() => os !== 'win32')
    .map((targetFile) =>
      action('chmod', { targetFile, permissions: '755' }).replace('(', '(targetDir:${installFolder},'),
    );
  const units = [
    unit({
      id,
      version,
      provides: [provided(flavor + product.id, `${product.id}.executable`, version)],
      requires: [required(IU, `${LAUNCHER}.${config.name}`, ANY, { filter })],
      filter,
      artifact: key,
      touchpoint: 'native',
    }),
    unit({
      id: flavor + id,
      version,
      hosts: [required(IU, id, exactly(version))],
      filter,
      touchpoint: 'native',
      instructions: { install: `unzip${archive}${permissions.join('')}`, uninstall: `cleanupzip${archive}` },
    }),
    unit({
      id: `${id}.${launcherName}`,
      version,
      filter,
      touchpoint: 'osgi',
      instructions: { configure: action('setLauncherName', { name: launcherName }), unconfigure: 'setLauncherName()' },
    }),
  ];
  return { key, units, bytes: await packJar(executables.label, entries) };
}

/** The units that put the launcher's own bundles on its command line. */
export function startUpUnits({ flavor, version }: Product, configs: Config[]): Element[] {
  const startUp = (id: string, option: string, filter?: string): Element => {
    const steps = (verb: string): string =>
      `${verb}ProgramArg(programArg:${option});${verb}ProgramArg(programArg:@artifact);`;
    return bundleSettings(flavor, { id, version, filter, range: ANY }, steps('add'), steps('remove'));
  };
  return [
    startUp(LAUNCHER, '-startup'),
    ...configs.map(({ name, filter }) => startUp(`${LAUNCHER}.${name}`, '--launcher.library', filter)),
  ];
}
