import type { Contents } from '../contents';
import { checkFilter, combine, platformFilters } from '../formats/filter';
import { isTrue, within } from '../formats/text';
import { ANY, exactly, matchRange, parseVersion } from '../formats/version';
import { attribute, type Element, element, list, parseXml, select, textOf } from '../formats/xml';
import type { Run } from '../place';
import type { Described } from './bundle';
import { references, toUri } from './references';
import { DEFAULT_LOCALE, translate } from './translations';
import {
  type ArtifactKey,
  before,
  checkId,
  ECLIPSE_TYPE,
  INSTALL_FEATURES,
  IU,
  type Named,
  P2,
  provided,
  required,
  unit,
} from './unit';

export const GROUP = '.feature.group';
const NOT_EXCLUDED = `(!(${P2}exclude.import=true))`;

export interface DescribedFeature extends Described {
  /** The update sites that it names. */
  references: Element[];
  /** The plug-ins that have an `unpack` attribute. */
  shapes: (Named & { unpack: boolean })[];
}

function filterOf(entry: Element, ...more: string[]): string | undefined {
  const own = attribute(entry, 'filter');
  return combine('&', [own && checkFilter(own), ...platformFilters(entry.attributes), ...more]);
}

function included(entry: Element): Element {
  const id = checkId(attribute(entry, 'id'), `the id of <${entry.name}>`) + (entry.name === 'includes' ? GROUP : '');
  const version = parseVersion(attribute(entry, 'version'));
  const optional = isTrue(entry.attributes.optional) ? 'true' : undefined;
  return required(IU, id, version === ANY ? ANY : exactly(version), { optional, filter: filterOf(entry) });
}

function imported(entry: Element): Element {
  const feature = attribute(entry, 'feature');
  const id = checkId(feature ?? attribute(entry, 'plugin'), 'the plugin or feature of <import>');
  const match = isTrue(entry.attributes.patch) ? 'perfect' : attribute(entry, 'match');
  const range = matchRange(parseVersion(attribute(entry, 'version')), match);
  return required(IU, feature ? id + GROUP : id, range, { filter: filterOf(entry, NOT_EXCLUDED) });
}

function legalText(feature: Element, name: string): Element | undefined {
  const [text, url] = [textOf(feature, name), select(feature, name)[0]?.attributes.url?.trim()];
  const uri = url && toUri(url);
  return text ? element(name, { uri, url: uri }, text) : undefined;
}

/** Undefined if it has no feature.xml. */
export async function describeFeature(contents: Contents, { warn }: Run): Promise<DescribedFeature | undefined> {
  const bytes = await contents.read('feature.xml');
  if (!bytes) return undefined;
  const file = `${contents.label}/feature.xml`;
  const feature = parseXml(bytes, file, 'feature');
  const at = <T>(entry: Element, step: (entry: Element) => T): T => within(file, () => step(entry), entry.line);
  const id = at(feature, () => checkId(attribute(feature, 'id'), 'the id of <feature>'));
  const version = at(feature, () => parseVersion(attribute(feature, 'version')));
  const key: ArtifactKey = { classifier: 'org.eclipse.update.feature', id, version };
  const imports = select(feature, 'requires', 'import');
  if (imports.some(({ attributes }) => isTrue(attributes.patch)))
    warn(`${id} is a feature patch. It is published as a plain feature, and replaces no plug-in.`);

  const properties = {
    [`${P2}name`]: attribute(feature, 'label'),
    [`${P2}description`]: textOf(feature, 'description'),
    [`${P2}description.url`]: attribute(select(feature, 'description')[0], 'url'),
    [`${P2}provider`]: attribute(feature, 'provider-name'),
  };
  const [license, copyright] = [legalText(feature, 'license'), legalText(feature, 'copyright')];
  const legal = [license && list('licenses', [license]), copyright];
  const translations = await translate(contents, 'feature', [
    ...Object.values(properties),
    license?.text,
    copyright?.text,
  ]);
  const urls = select(feature, 'url')
    .flatMap(({ children }) => children)
    .flatMap((site) => attribute(site, 'url') ?? []);
  const { properties: translatedUrls } = await translate(contents, 'feature', urls);

  const jar = unit({
    id: `${id}.feature.jar`,
    version,
    properties: { ...properties, ...translations.properties },
    provides: [provided(ECLIPSE_TYPE, 'feature', '1.0.0'), provided(key.classifier, id, version)],
    filter: at(feature, () => filterOf(feature, INSTALL_FEATURES)),
    artifact: key,
    touchpoint: 'osgi',
    instructions: { zipped: 'true' },
    legal,
  });
  const group = unit({
    id: id + GROUP,
    version,
    singleton: false,
    updates: before(version),
    properties: { ...properties, [`${P2}type.group`]: 'true', ...translations.properties },
    provides: translations.provides,
    requires: [
      ...imports.map((entry) => at(entry, imported)),
      ...[...select(feature, 'includes'), ...select(feature, 'plugin')].map((entry) => at(entry, included)),
      required(IU, `${id}.feature.jar`, exactly(version), { filter: INSTALL_FEATURES }),
    ],
    filter: filterOf(feature),
    legal,
  });
  return {
    key,
    units: [jar, group],
    references: urls.flatMap((url) => references(translatedUrls[`${DEFAULT_LOCALE}.${url.slice(1)}`] ?? url, false)),
    shapes: select(feature, 'plugin')
      .filter((entry) => attribute(entry, 'unpack'))
      .map(({ attributes }) => ({
        id: attributes.id?.trim() ?? '',
        version: parseVersion(attributes.version),
        unpack: isTrue(attributes.unpack),
      })),
  };
}
