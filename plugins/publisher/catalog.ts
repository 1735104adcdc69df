import { refusal } from '../shared/refusal';
import { compareText, isTrue } from './formats/text';
import { compareVersions } from './formats/version';
import { attribute, type Element, select, textOf } from './formats/xml';
import { below, type Place, shown } from './place';
import { COMPOSITES, parseIndexFiles, readIndexFiles } from './repository/index-files';
import { DEFAULT_LOCALE } from './units/translations';
import { IU, namedBy, P2, propertyOf } from './units/unit';

const MOST_REPOSITORIES = 500;

const KINDS = ['category', 'product', 'feature', 'bundle', 'other'] as const;

/** A unit, as it is shown. */
export interface Listed {
  id: string;
  version: string;
  kind: (typeof KINDS)[number];
  name?: string;
  /** The index that it is in. */
  file: Place;
  unit: Element;
}

export interface Catalog {
  name?: string;
  units: Listed[];
  /** About the children of a composite that are not listed. */
  problems: string[];
}

function translated(unit: Element, name: string): string | undefined {
  const value = propertyOf(unit, P2 + name);
  return value?.startsWith('%') ? (propertyOf(unit, `${DEFAULT_LOCALE}.${value.slice(1)}`) ?? value) : value;
}

function kindOf(unit: Element): Listed['kind'] {
  const is = (type: string): boolean => isTrue(propertyOf(unit, `${P2}type.${type}`));
  if (is('category')) return 'category';
  if (is('product')) return 'product';
  if (is('group')) return 'feature';
  return select(unit, 'provides', 'provided').some(({ attributes }) => attributes.namespace === 'osgi.bundle')
    ? 'bundle'
    : 'other';
}

/** As Eclipse sees it: of several forms of an index, only the preferred one counts. */
async function readPreferred(
  folder: Place,
  stem: string,
  signal: AbortSignal,
): Promise<{ file: Place; root?: Element }> {
  const files = [...(await readIndexFiles(folder, stem, signal))].slice(0, 1);
  const [root] = await parseIndexFiles(folder, new Map(files));
  return { file: below(folder, files[0]?.[0] ?? ''), root };
}

/** The units of a repository, and of the children of a composite that are on the same connection. */
export async function readCatalog(top: Place, signal: AbortSignal): Promise<Catalog> {
  const catalog: Catalog = { units: [], problems: [] };
  const folders = new Map([[top.path, top]]);
  for (const folder of folders.values()) {
    const simple = await readPreferred(folder, 'content', signal);
    const { file, root } = simple.root ? simple : await readPreferred(folder, COMPOSITES.content, signal);
    const lack = `${shown(folder)} is no p2 repository: it has no content.xml or content.jar.`;
    if (!root && folder === top) throw refusal('not-found', lack);
    if (!root) catalog.problems.push(lack);
    catalog.name ??= attribute(root, 'name');
    for (const unit of select(root, 'units', 'unit'))
      catalog.units.push({ ...namedBy(unit), kind: kindOf(unit), name: translated(unit, 'name'), file, unit });
    for (const location of select(root, 'children', 'child').flatMap((child) => attribute(child, 'location') ?? [])) {
      const child = below(folder, location.replace(/\/+$/, ''));
      if (/:|^\//.test(location)) catalog.problems.push(`The child ${location} is elsewhere, and is not listed.`);
      else if (folders.size < MOST_REPOSITORIES) folders.set(child.path, folders.get(child.path) ?? child);
      else throw refusal('too-large', `${shown(top)} is made of over ${MOST_REPOSITORIES} repositories.`);
    }
  }
  const rank = ({ kind }: Listed): number => KINDS.indexOf(kind);
  catalog.units.sort((a, b) => rank(a) - rank(b) || compareText(a.id, b.id) || compareVersions(b.version, a.version));
  return catalog;
}

function describeEntry(entry: Element): string {
  const { namespace, classifier, id, name = id, match, version, range = version, optional, min } = entry.attributes;
  return [
    namespace !== IU && (classifier ?? namespace?.replace(P2, '')),
    name ?? match,
    range !== '0.0.0' && range,
    (isTrue(optional) || min === '0') && '(optional)',
    textOf(entry, 'filter') && `if ${textOf(entry, 'filter')}`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function entriesIn(unit: Element, list: 'requires' | 'provides' | 'artifacts'): string[] {
  return select(unit, list).flatMap(({ children }) => children.map(describeEntry));
}

export function describeUnit({ unit, name }: Listed): string {
  const sections = {
    Name: [name],
    Provider: [translated(unit, 'provider')],
    Description: [translated(unit, 'description')],
    'Only if': [textOf(unit, 'filter')],
    Requires: entriesIn(unit, 'requires'),
    Provides: entriesIn(unit, 'provides'),
    Artifacts: entriesIn(unit, 'artifacts'),
  };
  return Object.entries(sections)
    .filter(([, lines]) => lines[0])
    .map(([title, lines]) => `${title}:${lines.length > 1 ? '\n  ' : ' '}${lines.join('\n  ')}`)
    .join('\n');
}
