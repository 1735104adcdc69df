import { combine, platformFilters } from '../formats/filter';
import { counted, within } from '../formats/text';
import { ANY, exactly, parseVersion } from '../formats/version';
import { attribute, type Element, element, list, select, textOf } from '../formats/xml';
import type { Run } from '../place';
import type { Config } from './configs';
import { GROUP } from './feature';
import { type Launcher, startUpUnits } from './launchers';
import { listedIn, type Product } from './product-file';
import { defaultUnits, settingUnits } from './product-settings';
import { toUri } from './references';
import { checkId, IU, namedBy, P2, required, unit, type Versions } from './unit';

function requiring(target: Element): Element {
  const { id, version } = namedBy(target);
  return required(IU, id, exactly(version), { filter: textOf(target, 'filter') });
}

/** An entry without a whole version gets the newest that the repository has. */
function contentsOf(product: Product, units: Element[], versions: Versions, { warn }: Run): Element[] {
  const filters = new Map(units.map((one) => [Object.values(namedBy(one)).join(' '), textOf(one, 'filter')]));
  const missing: string[] = [];
  const requirement = (entry: Element): Element => {
    const name = checkId(attribute(entry, 'id'), `the id of <${entry.name}>`);
    const id = entry.name === 'feature' ? name + GROUP : name;
    const wanted = parseVersion(attribute(entry, 'version'));
    const found = versions.newest(id, wanted);
    if (!found) missing.push(name);
    const isOpen = !found && (wanted === ANY || wanted.endsWith('qualifier'));
    const range = isOpen ? wanted.split('.', 3).join('.') : exactly(found ?? wanted);
    // Without its filter, a fragment for another platform would keep the product from being installed.
    const filter = combine('&', platformFilters(entry.attributes)) ?? filters.get(`${id} ${found}`);
    return required(IU, id, range, { filter });
  };
  const requires = listedIn(product).map((entry) => within(product.file, () => requirement(entry), entry.line));
  const names = missing.slice(0, 5).join(', ') + (missing.length > 5 ? ', …' : '');
  if (names) warn(`The product needs ${counted(missing.length, 'unit')} that the repository lacks: ${names}.`);
  return requires;
}

/** The product's unit, and those that configure and launch it. `units` are what the repository has. */
export function describeProduct(
  product: Product,
  { configs, launchers }: { configs: Config[]; launchers: Launcher[] },
  units: Element[],
  versions: Versions,
  run: Run,
): Element[] {
  const { root, id, version, flavor } = product;
  const settings = [...configs.flatMap((config) => settingUnits(product, config, versions)), ...defaultUnits(flavor)];
  const launching =
    launchers.length > 0 ? [...launchers.flatMap((one) => one.units), ...startUpUnits(product, configs)] : [];
  const parts = Object.entries({ configuration: settings, application: launching })
    .filter(([, members]) => members.length > 0)
    .map(([name, members]) => unit({ id: `${flavor}${id}.${name}`, version, requires: members.map(requiring) }));
  const [license, url] = [textOf(root, 'license', 'text'), textOf(root, 'license', 'url')];
  const uri = url && toUri(url);
  const own = unit({
    id,
    version,
    updates: ANY,
    properties: {
      [`${P2}name`]: attribute(root, 'name'),
      [`${P2}description`]: textOf(select(root, 'aboutInfo')[0], 'text'),
      [`${P2}type.product`]: 'true',
      [`${P2}type.group`]: 'true',
    },
    requires: [...contentsOf(product, units, versions, run), ...parts.map(requiring)],
    touchpoint: 'osgi',
    legal: [license ? list('licenses', [element('license', { uri, url: uri }, license)]) : undefined],
  });
  return [own, ...parts, ...settings, ...launching];
}
