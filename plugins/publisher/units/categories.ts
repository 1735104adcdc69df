import { createHash } from 'node:crypto';
import { quote } from '../../shared/refusal';
import { invalid, within } from '../formats/text';
import { ANY, exactly, inRange, parseRange, parseVersion } from '../formats/version';
import { attribute, type Element, select, textOf } from '../formats/xml';
import type { Run } from '../place';
import { GROUP } from './feature';
import { DEFAULT_LOCALE } from './translations';
import { IU, type Named, P2, provided, required, unit, type Versions } from './unit';

const DEFAULT = 'Default';
const DEEPEST = 100;

/** A site.xml or a category.xml. */
export interface Site {
  file: string;
  root: Element;
  /** Of site.properties. */
  texts: Map<string, string>;
  /** What the ids of its categories start with. */
  qualifier: string;
  /** Of every category. A last part that ends in `qualifier` gets the hash of the members. */
  version?: string;
}

interface Category {
  label: string;
  description?: string;
  members: Named[];
  subcategories: string[];
}

/** Old sites name a feature only by its file. */
function namedInUrl(entry: Element): Partial<Named> {
  const [, id, version] =
    /([^/]+?)_(\d+\.\d+\.\d+(?:\.[\w-]+?)??)(?:\.jar|\/)?$/.exec(attribute(entry, 'url') ?? '') ?? [];
  return { id, version };
}

function resolve(entry: Element, versions: Versions, { warn }: Run): Named[] {
  const fromUrl = namedInUrl(entry);
  const name = attribute(entry, 'id') ?? fromUrl.id;
  if (!name) {
    warn(`The <${entry.name}> of line ${entry.line} has no id, and is left out. Queries are not run.`);
    return [];
  }
  const id = entry.name === 'feature' ? name + GROUP : name;
  const isRange = entry.name === 'iu' && !attribute(entry, 'version');
  const wanted = isRange
    ? parseRange(attribute(entry, 'range'))
    : parseVersion(attribute(entry, 'version') ?? fromUrl.version);
  const found = isRange ? versions.of(id).filter((version) => inRange(version, wanted)) : [versions.newest(id, wanted)];
  const members = found.flatMap((version) => (version ? { id, version } : []));
  if (members.length === 0)
    warn(`The ${entry.name} ${name}${wanted === ANY ? '' : ` ${wanted}`} is not in the repository, and is left out.`);
  return members;
}

function gather({ root, file }: Site, versions: Versions, run: Run): Map<string, Category> {
  const description = 'Default category for otherwise uncategorized features';
  const categories = new Map<string, Category>([
    [DEFAULT, { label: 'Uncategorized', description, members: [], subcategories: [] }],
  ]);
  const definitions = select(root, 'category-def').map((definition) => {
    const name = attribute(definition, 'name');
    if (!name) throw invalid(file, 'the name of <category-def> is missing', definition.line);
    const label = attribute(definition, 'label') ?? name;
    categories.set(name, { label, description: textOf(definition, 'description'), members: [], subcategories: [] });
    return { name, definition };
  });
  const named = (entry: Element): Category[] =>
    select(entry, 'category').flatMap((reference) => {
      const name = attribute(reference, 'name') ?? '';
      if (!categories.has(name)) run.warn(`The category ${quote(name)} has no <category-def>.`);
      return categories.get(name) ?? [];
    });
  for (const { name, definition } of definitions) {
    for (const parent of named(definition)) parent.subcategories.push(name);
  }
  for (const entry of root.children.filter(({ name }) => ['feature', 'bundle', 'iu'].includes(name))) {
    const members = within(file, () => resolve(entry, versions, run), entry.line);
    const own = named(entry);
    for (const category of own.length > 0 ? own : [categories.get(DEFAULT)]) category?.members.push(...members);
  }
  return categories;
}

/** One unit for each category that has members among `versions`. */
export function describeCategories(site: Site, versions: Versions, run: Run): Element[] {
  const categories = gather(site, versions, run);
  const units: Element[] = [];
  const built = new Map<string, Named[]>();

  function build(name: string, above: string[]): Named[] {
    if (above.includes(name)) throw invalid(site.file, `the category ${quote(name)} is inside itself`);
    if (above.length > DEEPEST) throw invalid(site.file, `its categories are nested over ${DEEPEST} deep`);
    const [category, known] = [categories.get(name), built.get(name)];
    if (known || !category) return known ?? [];
    const members = [...category.members, ...category.subcategories.flatMap((child) => build(child, [...above, name]))];
    built.set(name, []);
    if (members.length === 0) return [];
    const listed = [...new Set(members.map(({ id, version }) => `${id} ${version}`))].sort();
    const hash = createHash('sha256').update(listed.join('\n')).digest('hex').slice(0, 16);
    const id = site.qualifier ? `${site.qualifier}.${name}` : name;
    const version = (site.version ?? '1.0.0.qualifier').replace(/qualifier$/, hash);
    const translated = [category.label, category.description].flatMap((value) => {
      const text = value?.startsWith('%') ? site.texts.get(value.slice(1)) : undefined;
      return text === undefined ? [] : [[`${DEFAULT_LOCALE}.${value?.slice(1)}`, text]];
    });
    const properties = {
      [`${P2}name`]: category.label,
      [`${P2}description`]: category.description,
      [`${P2}type.category`]: 'true',
      ...Object.fromEntries(translated),
    };
    const provides = translated.length > 0 ? [provided(`${P2}localization`, DEFAULT_LOCALE, '1.0.0')] : [];
    const requires = members.map((member) => required(IU, member.id, exactly(member.version)));
    units.push(unit({ id, version, properties, provides, requires }));
    built.set(name, [{ id, version }]);
    return [{ id, version }];
  }

  for (const name of categories.keys()) build(name, []);
  return units;
}
