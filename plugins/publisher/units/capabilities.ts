import type { Clause } from '../formats/bundle-manifest';
import { checkFilter, combine, equals } from '../formats/filter';
import { commaList } from '../formats/text';
import { parseVersion } from '../formats/version';
import { type Attributes, type Element, element } from '../formats/xml';
import { type Named, provided } from './unit';

export function isOptional({ directives }: Clause): boolean {
  return directives.get('resolution')?.toLowerCase() === 'optional';
}

/** What is optional is not installed for its own sake, unless the bundle asks for that. */
export function greedOf(clause: Clause): Attributes {
  return isOptional(clause) && clause.directives.get('x-installation') !== 'greedy' ? { greedy: 'false' } : {};
}

function requiredProperties(id: string, attributes: Attributes): Element {
  return element('requiredProperties', attributes, [element('description', {}, id)]);
}

/** `J2SE-1.5` is JavaSE 1.5, and `CDC-1.0/Foundation-1.0` is CDC/Foundation 1.0. */
function environmentFilter(environment: string): string {
  const suffix = /-(\d[\d.]*)(?=\/|$)/g;
  const [version, ...others] = new Set([...environment.matchAll(suffix)].map(([, number]) => number));
  if (!version || others.length > 0) return equals('osgi.ee', environment);
  return `(&${equals('osgi.ee', environment.replace(suffix, '').replace(/^J2SE/, 'JavaSE'))}(version=${version}))`;
}

export function requiredEnvironments(id: string, clauses: Clause[]): Element[] {
  const match = combine('|', clauses.flatMap(({ names }) => names).map(environmentFilter));
  return match ? [requiredProperties(id, { namespace: 'osgi.ee', match })] : [];
}

export function requiredCapabilities(id: string, clauses: Clause[]): Element[] {
  return clauses.flatMap((clause) =>
    clause.names.map((namespace) => {
      const match = checkFilter(clause.directives.get('filter') ?? `(${namespace}=*)`);
      return requiredProperties(id, {
        namespace,
        match,
        min: isOptional(clause) ? '0' : undefined,
        ...greedOf(clause),
      });
    }),
  );
}

function typedProperty(name: string, type: string, value: string): Element {
  const itemType = /^List(?:<(\w+)>)?$/.exec(type);
  if (!itemType) return element('property', { name, value, type: type === 'String' ? undefined : type });
  const items = commaList(value).map((item) => (itemType[1] === 'Version' ? parseVersion(item) : item));
  return element('property', { name, value: items.join(), type: 'List' });
}

/** p2 needs a name and a version for each, so one without a name gets one from its bundle. */
export function providedCapabilities(bundle: Named, clauses: Clause[]): Element[] {
  return clauses.flatMap(({ names, attributes }, index) =>
    names.flatMap((namespace) => {
      let [name, versions] = [`${bundle.id}_${bundle.version}-${index + 1}`, [parseVersion()]];
      const properties: Element[] = [];
      for (const [typedKey, value] of attributes) {
        const [key = '', type = 'String'] = typedKey.split(':').map((part) => part.trim());
        if (key === namespace && type === 'String') name = value;
        else if (key === 'version') versions = commaList(value).map(parseVersion);
        else properties.push(typedProperty(key, type, value));
      }
      return versions.map((version) => provided(namespace, name, version, properties));
    }),
  );
}
