import { type Contents, MANIFEST } from '../contents';
import { type Clause, type Headers, parseClauses, parseManifest } from '../formats/bundle-manifest';
import { checkFilter } from '../formats/filter';
import { isTrue, within } from '../formats/text';
import { exactly, parseRange, parseVersion } from '../formats/version';
import type { Element } from '../formats/xml';
import { greedOf, isOptional, providedCapabilities, requiredCapabilities, requiredEnvironments } from './capabilities';
import { type Translations, translate } from './translations';
import {
  type ArtifactKey,
  before,
  checkId,
  ECLIPSE_TYPE,
  IU,
  type Named,
  P2,
  propertyElements,
  provided,
  required,
  unit,
} from './unit';

const PROPERTIES = {
  'Bundle-Name': `${P2}name`,
  'Bundle-Description': `${P2}description`,
  'Bundle-Vendor': `${P2}provider`,
  'Bundle-ContactAddress': `${P2}contact`,
  'Bundle-DocURL': `${P2}doc.url`,
  'Bundle-Localization': `${P2}bundle.localization`,
};

export interface Described {
  key: ArtifactKey;
  units: Element[];
}

/** What the features say: whether the bundle is to be installed as a folder. */
export type Unpacks = (bundle: Named) => boolean | undefined;

function packageVersion({ attributes }: Clause): string | undefined {
  return attributes.get('version') ?? attributes.get('specification-version');
}

function requirements(clauses: Clause[], namespace: string): Element[] {
  return clauses.flatMap((clause) => {
    const range = parseRange(
      namespace === 'osgi.bundle' ? clause.attributes.get('bundle-version') : packageVersion(clause),
    );
    const options = { optional: isOptional(clause) ? 'true' : undefined, ...greedOf(clause) };
    return clause.names.map((name) => required(namespace, name, range, options));
  });
}

function describe(contents: Contents, headers: Headers, translations: Translations, unpacks: Unpacks): Described {
  const at = <T>(header: string, step: (value?: string) => T): T =>
    within(`${contents.label}/${MANIFEST}, ${header}`, () => step(headers(header)));
  const each = <T>(header: string, step: (clauses: Clause[]) => T): T =>
    at(header, (value) => step(parseClauses(value)));
  const identity = each('Bundle-SymbolicName', ([first]) => ({ ...first, id: checkId(first?.names[0], 'the name') }));
  const { id } = identity;
  const version = at('Bundle-Version', parseVersion);
  const key: ArtifactKey = { classifier: 'osgi.bundle', id, version };
  const hosts = each('Fragment-Host', (clauses) => requirements(clauses, 'osgi.bundle'));
  const isSource = headers('Eclipse-SourceBundle') !== undefined;
  const shape = headers('Eclipse-BundleShape')?.toLowerCase() ?? (contents.bytes ? 'jar' : 'dir');
  const sources = { optional: 'true', filter: '(org.eclipse.update.install.sources=true)' };
  const bundle = unit({
    id,
    version,
    singleton: isTrue(identity.directives?.get('singleton') ?? identity.attributes?.get('singleton')),
    updates: before(version),
    properties: {
      ...translations.properties,
      ...Object.fromEntries(Object.entries(PROPERTIES).map(([header, name]) => [name, headers(header)])),
    },
    provides: [
      provided('osgi.bundle', id, version),
      ...each('Export-Package', (clauses) =>
        clauses.flatMap((clause) =>
          clause.names.map((name) => provided('java.package', name, parseVersion(packageVersion(clause)))),
        ),
      ),
      provided('osgi.identity', id, version, propertyElements({ type: hosts[0] ? 'osgi.fragment' : 'osgi.bundle' })),
      ...each('Provide-Capability', (clauses) => providedCapabilities(key, clauses)),
      provided(ECLIPSE_TYPE, isSource ? 'source' : 'bundle', '1.0.0'),
      ...translations.provides,
      ...hosts.map(({ attributes }) => provided('osgi.fragment', attributes.name ?? '', version)),
    ],
    requires: [
      ...hosts,
      ...each('Require-Bundle', (clauses) => requirements(clauses, 'osgi.bundle')),
      ...each('Import-Package', (clauses) => requirements(clauses, 'java.package')),
      ...each('Require-Capability', (clauses) => requiredCapabilities(id, clauses)),
      ...each('Bundle-RequiredExecutionEnvironment', (clauses) => requiredEnvironments(id, clauses)),
      ...(isSource ? [] : [required(IU, `${id}.source`, exactly(version), sources)]),
    ],
    filter: at('Eclipse-PlatformFilter', (filter) => filter && checkFilter(filter)),
    artifact: key,
    touchpoint: 'osgi',
    instructions: {
      manifest: ['Bundle-SymbolicName', 'Bundle-Version', 'Fragment-Host']
        .flatMap((header) => (headers(header) ? `${header}: ${headers(header)}` : []))
        .join('\n'),
      zipped: (unpacks(key) ?? shape === 'dir') ? 'true' : undefined,
    },
  });
  return { key, units: [bundle] };
}

/** Undefined for what is no bundle, such as a plain jar. */
export async function describeBundle(contents: Contents, unpacks: Unpacks): Promise<Described | undefined> {
  const bytes = await contents.read(MANIFEST);
  const headers = bytes && within(`${contents.label}/${MANIFEST}`, () => parseManifest(bytes));
  if (!headers?.('Bundle-SymbolicName')) return undefined;
  const base = headers('Bundle-Localization')?.replace(/^\.?\//, '') ?? 'OSGI-INF/l10n/bundle';
  return describe(contents, headers, await translate(contents, base, Object.keys(PROPERTIES).map(headers)), unpacks);
}
