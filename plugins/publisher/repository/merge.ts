import { type Attributes, type Element, element, list, printXml, select } from '../formats/xml';
import { P2, propertyElements, propertyOf } from '../units/unit';
import type { IndexKind } from './index-files';
import { DEFAULT_RULES } from './mappings';

const HEADERS = {
  content: {
    instruction: "metadataRepository version='1.2.0'",
    type: 'org.eclipse.equinox.internal.p2.metadata.repository.LocalMetadataRepository',
    lists: ['properties', 'references', 'units'],
  },
  artifacts: {
    instruction: "artifactRepository version='1.1.0'",
    type: `${P2}artifact.repository.simpleRepository`,
    lists: ['properties', 'mappings', 'artifacts'],
  },
};

/** What makes two entries of a list the same. A packed artifact is another entry than the plain one. */
export function identityOf(entry: Element): string {
  const { id, version, classifier, uri, url, type, filter } = entry.attributes;
  switch (entry.name) {
    case 'unit':
      return `unit ${id} ${version}`;
    case 'artifact': {
      const steps = select(entry, 'processing', 'step').map(({ attributes }) => attributes);
      return JSON.stringify([classifier, id, version, propertyOf(entry, 'format'), steps]);
    }
    case 'property':
      return `property ${entry.attributes.name}`;
    case 'repository':
      return `repository ${uri ?? url} ${type}`;
    case 'rule':
      return `rule ${filter?.replaceAll(' ', '')}`;
    default:
      return printXml(entry);
  }
}

/** An index in memory. Entries can be added and replaced, but there is no way to drop one. */
export class RepositoryIndex {
  readonly attributes: Attributes;
  private readonly lists = new Map<string, { attributes: Attributes; entries: Element[]; at: Map<string, number> }>();
  private readonly unknown = new Map<string, Element>();

  /** Of entries that several roots have, that of the first counts. */
  constructor(
    readonly kind: IndexKind,
    roots: Element[],
  ) {
    this.attributes = { name: undefined, type: HEADERS[kind].type, version: '1.0.0', ...roots[0]?.attributes };
    for (const name of HEADERS[kind].lists)
      this.lists.set(name, { attributes: select(roots[0], name)[0]?.attributes ?? {}, entries: [], at: new Map() });
    for (const root of roots) {
      for (const part of root.children) {
        if (!this.lists.has(part.name)) this.unknown.set(printXml(part), part);
        else for (const entry of part.children) this.add(part.name, entry, root === roots[0]);
      }
    }
    if (kind === 'artifacts') for (const rule of DEFAULT_RULES) this.add('mappings', rule);
  }

  entries(name: string): Element[] {
    return this.lists.get(name)?.entries ?? [];
  }

  find(name: string, like: Element): Element | undefined {
    return this.entries(name)[this.lists.get(name)?.at.get(identityOf(like)) ?? -1];
  }

  /** Answers whether it was added. */
  add(name: string, entry: Element, evenIfPresent = false): boolean {
    const [target, identity] = [this.lists.get(name), identityOf(entry)];
    if (!target || (target.at.has(identity) && !evenIfPresent)) return false;
    target.at.set(identity, target.entries.push(entry) - 1);
    return true;
  }

  /** Adds it, or puts it in the place of the same entry. */
  put(name: string, entry: Element): void {
    const at = this.lists.get(name)?.at.get(identityOf(entry));
    if (at === undefined) this.add(name, entry);
    else this.entries(name)[at] = entry;
  }

  setProperties(properties: Attributes): void {
    for (const property of propertyElements(properties)) this.put('properties', property);
  }

  print(): string {
    const lists = [...this.lists].map(([name, { entries, attributes }]) => list(name, entries, attributes));
    const root = element('repository', this.attributes, [...lists, ...this.unknown.values()]);
    return `<?xml version='1.0' encoding='UTF-8'?>\n<?${HEADERS[this.kind].instruction}?>\n${printXml(root)}`;
  }
}
