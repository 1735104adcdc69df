import { commaList, invalid, isTrue } from '../formats/text';
import { ANY } from '../formats/version';
import { type Attributes, attribute, type Element, select } from '../formats/xml';
import type { Config } from './configs';
import { action, type Product } from './product-file';
import { ECLIPSE_TYPE, INSTALL_FEATURES, type Named, P2, provided, required, unit, type Versions } from './unit';

const SYSTEMS: Record<string, string> = { linux: 'Lin', macosx: 'Mac', solaris: 'Sol', win32: 'Win' };
const ARCHITECTURES: Record<string, string> = { aarch64: 'AARCH_64', ppc64le: 'PPC_64LE' };
const INSTALL_BUNDLE = {
  install: 'installBundle(bundle:${artifact})',
  uninstall: 'uninstallBundle(bundle:${artifact})',
};

/** Those for all systems, then those for this one, then those for its architecture. */
function launcherArguments({ root }: Product, tag: string, { os = '', arch = '' }: Config): string[] {
  const system = Object.hasOwn(SYSTEMS, os) ? select(root, 'launcherArgs', tag + SYSTEMS[os]) : [];
  const machine = system.flatMap((one) => select(one, `args${ARCHITECTURES[arch] ?? arch.toUpperCase()}`));
  const text = [...select(root, 'launcherArgs', tag), ...system, ...machine].map((one) => one.text ?? '').join(' ');
  return (text.match(/(?:"[^"]*"?|[^\s"])+/g) ?? []).map((word) => word.replaceAll('"', ''));
}

function iniInstructions(product: Product, config: Config): Attributes {
  const steps = (verb: string): string =>
    [
      ...launcherArguments(product, 'vmArgs', config).map((jvmArg) => action(`${verb}JvmArg`, { jvmArg })),
      ...launcherArguments(product, 'programArgs', config).map((programArg) =>
        action(`${verb}ProgramArg`, { programArg }),
      ),
    ].join('');
  return { configure: steps('add'), unconfigure: steps('remove') };
}

function configInstructions({ root }: Product, config: Config): Attributes {
  const fits = (entry: Element): boolean =>
    (['os', 'ws', 'arch'] as const).every(
      (key) => !attribute(entry, key) || commaList(entry.attributes[key]).includes(config[key] ?? ''),
    );
  const splash = attribute(select(root, 'splash')[0], 'location');
  const settings = new Map([
    ['eclipse.product', attribute(root, 'id')],
    ['eclipse.application', attribute(root, 'application')],
    ['osgi.splashPath', splash && `platform:/base/plugins/${splash}`],
  ]);
  for (const entry of select(root, 'configurations', 'property').filter(fits))
    settings.set(attribute(entry, 'name') ?? '', entry.attributes.value ?? '');
  const steps = (isSet: boolean): string =>
    [...settings]
      .filter(([name, value]) => name && value !== undefined)
      .map(([propName, value = '']) => action('setProgramProperty', { propName, propValue: isSet ? value : '' }))
      .join('');
  return { configure: steps(true), unconfigure: steps(false) };
}

/** A unit of `version` that installs and configures the bundle `id`, in `range`. */
export function bundleSettings(
  flavor: string,
  { id, version, range, filter }: Named & { range: string; filter?: string },
  configure: string,
  unconfigure: string,
): Element {
  return unit({
    id: flavor + id,
    version,
    singleton: false,
    hosts: [required('osgi.bundle', id, range), required(ECLIPSE_TYPE, 'bundle', '[1.0.0,2.0.0)', { greedy: 'false' })],
    provides: [provided(`${P2}flavor`, flavor, '1.0.0')],
    filter,
    instructions: { ...INSTALL_BUNDLE, configure, unconfigure },
  });
}

function startLevelUnit(product: Product, entry: Element, config: Config, versions: Versions): Element {
  const [id, level = '0'] = [attribute(entry, 'id'), attribute(entry, 'startLevel')];
  if (!id || !/^-?\d+$/.test(level))
    throw invalid(
      product.file,
      'a <plugin> of <configurations> needs an id, and a number as its startLevel',
      entry.line,
    );
  const [hasLevel, starts] = [Number(level) > 0, isTrue(entry.attributes.autoStart)];
  const steps = (startLevel: string, started: string): string =>
    (hasLevel ? action('setStartLevel', { startLevel }) : '') + (starts ? action('markStarted', { started }) : '');
  const bundle = { id, version: product.version, filter: config.filter, range: versions.newest(id, ANY) ?? ANY };
  return bundleSettings(product.flavor + config.name, bundle, steps(level, 'true'), steps('-1', 'false'));
}

/** The units that write one platform's launcher ini file, config.ini and start levels. */
export function settingUnits(product: Product, config: Config, versions: Versions): Element[] {
  const { flavor, id, version } = product;
  const files = { ini: iniInstructions(product, config), config: configInstructions(product, config) };
  return [
    ...Object.entries(files).map(([kind, instructions]) =>
      unit({
        id: `${flavor}${id}.${kind}.${config.name}`,
        version,
        singleton: false,
        provides: [provided(flavor + id, `${id}.${kind}`, version)],
        filter: config.filter,
        touchpoint: 'osgi',
        instructions,
      }),
    ),
    ...select(product.root, 'configurations', 'plugin').map((entry) =>
      startLevelUnit(product, entry, config, versions),
    ),
  ];
}

/** The units that install each bundle, source bundle and feature for which nothing else is said. */
export function defaultUnits(flavor: string): Element[] {
  const forAll = (name: string, type: string, instructions: Attributes, filter?: string): Element => {
    const optional = type === 'bundle' ? undefined : 'true';
    return unit({
      id: `${flavor}.${name}.default`,
      version: '1.0.0',
      singleton: false,
      hosts: [required(ECLIPSE_TYPE, type, ANY, { optional, multiple: 'true', greedy: 'false' })],
      provides: [provided(`${P2}flavor`, flavor, '1.0.0')],
      filter,
      instructions,
    });
  };
  const feature = '(feature:${artifact},featureId:default,featureVersion:default)';
  const features = { install: `installFeature${feature}`, uninstall: `uninstallFeature${feature}` };
  return [
    forAll('osgi.bundle', 'bundle', { ...INSTALL_BUNDLE, configure: action('setStartLevel', { startLevel: '4' }) }),
    forAll('source', 'source', {
      install: 'addSourceBundle(bundle:${artifact})',
      uninstall: 'removeSourceBundle(bundle:${artifact})',
    }),
    forAll('org.eclipse.update.feature', 'feature', features, INSTALL_FEATURES),
  ];
}
