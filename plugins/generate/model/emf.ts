// XMI with its .ecore: classes, defaults, and references as steps.
import { posix } from 'node:path';
import { quote, unless } from '../../shared/refusal';
import { endsTheRun, type Place, TagError } from '../errors';
import { classifierIn, classOf, type EClass, ECORE_URI, type Feature, makeEcore } from './ecore';
import type { ModelNode } from './node';
import { fileOf, loadXml, type ModelSource } from './source';
import {
  asDocument,
  guessTypes,
  isXmiOwn,
  objectAt,
  topObjects,
  typeNameOf,
  unescapeUri,
  urisIn,
  type XmiDocument,
} from './xmi';
import { namespaceOf } from './xml';

const BUILT_IN =
  /^(http:\/\/www\.eclipse\.org\/emf\/200\d\/(Ecore|XMLType)|.*\/org\.eclipse\.emf\.ecore\/model\/\w+\.ecore)$/;
const URL = /^[a-z][a-z0-9+.-]+:/i;

interface Link {
  from: ModelNode;
  feature: Feature;
  uris: string[];
}

class Resources {
  private readonly ecore = makeEcore();
  private readonly documents = new Map<string, XmiDocument>();
  private readonly packages = new Map<string, ModelNode>();
  private readonly searched = new Set<string>();

  constructor(private readonly source: ModelSource) {}

  /** Looks in the files that `xsi:schemaLocation` names, and then in the .ecore files beside the model. */
  async knows(xml: ModelNode, path: string): Promise<boolean> {
    const hints = xml.elements[0]?.attributes.find(({ localName }) => localName === 'schemaLocation')?.text ?? '';
    for (const [, uri = '', location = ''] of hints.matchAll(/(\S+)\s+([^\s#]+)\S*/g)) {
      if (URL.test(location) || !/\.ecore$/i.test(location)) continue;
      const file = this.beside(path, location);
      const [top] = (await this.source.folder.has(file)) ? (await this.open(file)).root.elements : [];
      if (top && !this.packages.has(uri)) this.packages.set(uri, top);
    }
    const uri = topObjects(xml)[0]?.namespace ?? '';
    return uri === ECORE_URI || (uri !== '' && (await this.packageAt(uri, path)) !== undefined);
  }

  async adopt(xml: ModelNode, path: string): Promise<XmiDocument> {
    const document = asDocument(xml, path);
    this.documents.set(path, document);
    const links: Link[] = [];
    const waiting: [ModelNode, Feature?][] = document.root.elements.map((top) => [top]);
    for (const [node, feature] of waiting) {
      const type = await this.classFor(node, feature, document);
      for (const child of this.shape(node, type, document, links))
        waiting.push([child, type.features.get(child.localName)]);
      const uri = type.names[0] === 'EPackage' ? node.attribute('nsURI') : undefined;
      if (uri !== undefined) this.packages.set(uri, node);
    }
    for (const link of links) await this.resolve(link, document);
    return document;
  }

  private beside(path: string, uri: string): string {
    return this.source.folder.normalize(posix.join(uri.startsWith('/') ? '' : posix.dirname(path), unescapeUri(uri)));
  }

  private placeOf({ line }: ModelNode, { path }: XmiDocument): Place | undefined {
    const file = path === this.source.path ? fileOf(this.source) : this.source.folder.placeOf(path);
    return file && { ...file, line };
  }

  private async open(path: string): Promise<XmiDocument> {
    const known = this.documents.get(path);
    if (known) return known;
    const xml = await loadXml({ ...this.source, path, text: undefined });
    await this.knows(xml, path);
    return this.adopt(xml, path);
  }

  private async packageAt(uri: string, path: string): Promise<ModelNode | undefined> {
    const folder = posix.dirname(path);
    if (!this.packages.has(uri) && !this.searched.has(folder)) {
      this.searched.add(folder);
      for (const { name } of (await this.source.folder.list(folder).catch(unless('denied'))) ?? []) {
        if (!/\.ecore$/i.test(name)) continue;
        await this.open(posix.join(folder, name)).catch((error: Error) => {
          if (endsTheRun(error)) throw error;
          this.source.warn(`The metamodel ${quote(name)} is left out. ${error.message}`, (error as TagError).place);
        });
      }
    }
    return this.packages.get(uri);
  }

  private async classFor(node: ModelNode, feature: Feature | undefined, document: XmiDocument): Promise<EClass> {
    const written = typeNameOf(node) ?? (feature ? undefined : node.name);
    if (written === undefined) return classOf(feature?.type ?? this.ecore('EObject'));
    const [name = '', prefix = ''] = written.split(':').reverse();
    const uri = namespaceOf(prefix, node) ?? '';
    if (uri === ECORE_URI) return classOf(this.ecore(name));
    const ePackage = await this.packageAt(uri, document.path);
    const eClass = ePackage && classifierIn(ePackage, name);
    if (eClass) return classOf(eClass);
    const message = ePackage
      ? `The metamodel has no class ${quote(name)}.`
      : `No .ecore file has the namespace ${quote(uri)}. Put it beside the model, name it in xsi:schemaLocation, or use the loader xml.`;
    throw new TagError(message, this.placeOf(node, document));
  }

  /** Turns what XML made of its features into what they are, and gives the objects that it contains. */
  private shape(node: ModelNode, type: EClass, document: XmiDocument, links: Link[]): ModelNode[] {
    node.type = type;
    const featureOf = ({ localName }: ModelNode): Feature => {
      const feature = type.features.get(localName);
      if (feature) return feature;
      throw new TagError(
        `The class ${type.names[0]} has no feature ${quote(localName)}.`,
        this.placeOf(node, document),
      );
    };
    const uris = new Map<Feature, string[]>();
    const link = (feature: Feature, uri: string): unknown => uris.get(feature)?.push(uri) ?? uris.set(feature, [uri]);
    for (const attribute of node.attributes.filter((one) => !isXmiOwn(one))) {
      const feature = featureOf(attribute);
      if (feature.kind === 'attribute') continue;
      for (const uri of urisIn(attribute.text)) link(feature, uri);
      node.removeAttribute(attribute.name);
    }
    node.removeChildren((child) => {
      if (child.kind !== 'element' || isXmiOwn(child)) return true;
      const feature = featureOf(child);
      if (feature.kind === 'attribute') return !feature.isMany && Boolean(node.setAttribute(feature.name, child.text));
      const uri = child.attribute('href') ?? child.attribute('xmi:idref');
      if (uri === undefined || (feature.kind === 'containment' && child.attributes.length > 2)) return false;
      return Boolean(link(feature, uri));
    });
    for (const { name, isId, defaultValue } of type.features.values()) {
      const value = node.attribute(name);
      if (value === undefined && defaultValue !== undefined) node.addAttribute(name, defaultValue);
      if (value !== undefined && isId) document.ids.set(value, node);
    }
    for (const [feature, all] of uris) links.push({ from: node, feature, uris: all });
    const container = node.parent && (node.parent.type as EClass | undefined)?.features.get(node.localName)?.opposite;
    if (container && node.parent) node.refer(container.attribute('name') ?? '', [node.parent]);
    return node.elements.filter((child) => featureOf(child).kind !== 'attribute');
  }

  private async resolve({ from, feature, uris }: Link, document: XmiDocument): Promise<void> {
    const targets = from.children.filter(({ name }) => name === feature.name);
    for (const uri of uris) {
      const [fragment = '', file = ''] = uri.split('#').reverse();
      const target = file === '' ? objectAt(document, fragment) : await this.inOtherFile(file, fragment, document);
      const message = `The reference ${quote(feature.name)} leads to ${quote(uri)}, which`;
      if (target) targets.push(target);
      else if (URL.test(file)) this.source.warn(`${message} is not fetched.`, this.placeOf(from, document));
      else throw new TagError(`${message} is not there.`, this.placeOf(from, document));
    }
    from.refer(feature.name, [...new Set(targets)]);
  }

  private async inOtherFile(file: string, fragment: string, { path }: XmiDocument): Promise<ModelNode | undefined> {
    if (BUILT_IN.test(file)) return this.ecore(fragment.replace(/^\/\//, ''));
    if (URL.test(file) || this.packages.has(file)) {
      const root = (await this.packageAt(file, path))?.root;
      return root && objectAt({ path, root, ids: new Map() }, fragment);
    }
    const other = await this.open(this.beside(path, file)).catch(unless('not-found'));
    return other && objectAt(other, fragment);
  }
}

/** Without its metamodel, a model is plain XML if `mayBePlain`, and refused otherwise. */
export async function loadEmf(source: ModelSource, mayBePlain: boolean): Promise<ModelNode> {
  const xml = await loadXml(source);
  const resources = new Resources(source);
  if (!(await resources.knows(xml, source.path))) {
    if (topObjects(xml).some(({ namespace }) => /\/UML\b/.test(namespace)))
      return guessTypes(asDocument(xml, source.path));
    if (mayBePlain) return xml;
  }
  return (await resources.adopt(xml, source.path)).root;
}
