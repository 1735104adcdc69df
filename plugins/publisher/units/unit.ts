import { quote } from '../../shared/refusal';
import { compareVersions, selects } from '../formats/version';
import { type Attributes, type Element, element, list, select } from '../formats/xml';

export const P2 = 'org.eclipse.equinox.p2.';
export const IU = `${P2}iu`;
export const ECLIPSE_TYPE = `${P2}eclipse.type`;
export const INSTALL_FEATURES = '(org.eclipse.update.install.features=true)';

export interface Named {
  id: string;
  version: string;
}

export interface ArtifactKey extends Named {
  classifier: 'osgi.bundle' | 'org.eclipse.update.feature' | 'binary';
}

export interface UnitDescription extends Named {
  singleton?: boolean;
  /** The range of its own earlier versions that it updates. */
  updates?: string;
  properties?: Attributes;
  /** With these it is a fragment, which configures the units that they match. */
  hosts?: Element[];
  provides?: Element[];
  requires?: Element[];
  filter?: string;
  artifact?: ArtifactKey;
  touchpoint?: 'osgi' | 'native';
  instructions?: Attributes;
  /** Its licence and copyright. */
  legal?: (Element | undefined)[];
}

/** An id becomes part of a file's name. */
export function checkId(id: string | undefined, what: string): string {
  if (!id) throw new SyntaxError(`${what} is missing`);
  if (!/^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u.test(id))
    throw new SyntaxError(`${what} ${quote(id)} may hold only letters, digits, dots, dashes and underscores`);
  return id;
}

export function propertyElements(properties: Attributes = {}): Element[] {
  return Object.entries(properties).flatMap(([name, value]) =>
    value === undefined ? [] : element('property', { name, value }),
  );
}

export function propertyOf(owner: Element | undefined, name: string): string | undefined {
  return select(owner, 'properties', 'property').find(({ attributes }) => attributes.name === name)?.attributes.value;
}

export function provided(namespace: string, name: string, version: string, properties: Element[] = []): Element {
  return element('provided', { namespace, name, version }, [list('properties', properties)]);
}

export function required(namespace: string, name: string, range: string, options: Attributes = {}): Element {
  const { filter, ...more } = options;
  return element('required', { namespace, name, range, ...more }, [filter && element('filter', {}, filter)]);
}

function distinct(elements: Element[]): Element[] {
  return [...new Map(elements.map((one) => [JSON.stringify(one), one])).values()];
}

export function unit(description: UnitDescription): Element {
  const { id, version, updates, hosts = [], filter, artifact, touchpoint } = description;
  const requires = distinct([...hosts, ...(description.requires ?? [])]);
  const provides = distinct([provided(IU, id, version), ...(description.provides ?? [])]);
  const properties = { ...description.properties, ...(hosts.length > 0 && { [`${P2}type.fragment`]: 'true' }) };
  const instructions = list(
    'instructions',
    Object.entries(description.instructions ?? {}).flatMap(([key, text]) =>
      text ? element('instruction', { key }, text) : [],
    ),
  );
  const singleton = description.singleton === false ? 'false' : undefined;
  const generation = requires.some(({ name }) => name === 'requiredProperties') ? '2' : undefined;
  return element('unit', { id, version, singleton, generation }, [
    list('hostRequirements', hosts),
    updates && element('update', { id, range: updates, severity: '0' }),
    list('properties', propertyElements(properties)),
    list('provides', provides),
    list('requires', requires),
    filter && element('filter', {}, filter),
    artifact && list('artifacts', [element('artifact', { ...artifact })]),
    element('touchpoint', touchpoint ? { id: P2 + touchpoint, version: '1.0.0' } : { id: 'null', version: '0.0.0' }),
    instructions && list('touchpointData', [instructions]),
    ...(description.legal ?? []),
  ]);
}

/** The range of all earlier versions. */
export function before(version: string): string {
  return version === '0.0.0' ? '[0.0.0,0.0.0]' : `[0.0.0,${version})`;
}

export function namedBy({ attributes: { id = '', version = '' } }: Element): Named {
  return { id, version };
}

/** The versions that a repository has of each unit. */
export class Versions {
  private readonly byId = new Map<string, string[]>();

  constructor(units: Element[]) {
    for (const { id, version } of units.map(namedBy)) {
      if (!this.byId.get(id)?.push(version)) this.byId.set(id, [version]);
    }
  }

  /** From the oldest. */
  of(id: string): string[] {
    return this.byId.get(id)?.sort(compareVersions) ?? [];
  }

  newest(id: string, wanted: string): string | undefined {
    return this.of(id)
      .filter((version) => selects(wanted, version))
      .at(-1);
  }
}
