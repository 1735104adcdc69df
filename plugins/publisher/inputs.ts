import type { FileEntry } from '../../app/api';
import { refusal, unless } from '../shared/refusal';
import { LARGEST_DESCRIPTION, MANIFEST } from './contents';
import { parseProperties } from './formats/properties';
import { compareText } from './formats/text';
import { attribute, parseXml, select } from './formats/xml';
import { below, entriesOf, look, nameOf, type Place, read, shown } from './place';
import type { Source } from './request';
import type { Site } from './units/categories';
import { type Product, parseProduct } from './units/product-file';

/** A jar or a folder. */
export interface Input extends Pick<FileEntry, 'type' | 'size'> {
  place: Place;
}

export interface Inputs {
  features: Input[];
  bundles: Input[];
  site?: Site;
  product?: Product;
  executables?: Input;
}

const KINDS = {
  features: { folder: 'features', marker: 'feature.xml' },
  bundles: { folder: 'plugins', marker: MANIFEST },
};

async function find(place: Place, what: string, signal: AbortSignal): Promise<Input> {
  const entry = await look(place, signal);
  if (!entry) throw refusal('not-found', `The ${what} ${shown(place)} does not exist.`);
  return { place, type: entry.type, size: entry.size };
}

async function inputsIn(folder: Place, signal: AbortSignal): Promise<Input[]> {
  return (await entriesOf(folder, signal))
    .filter(({ name, type }) => !name.startsWith('.') && (type === 'folder' || /\.jar$/i.test(name)))
    .sort((a, b) => Number(a.type === 'folder') - Number(b.type === 'folder') || compareText(a.name, b.name))
    .map(({ name, type, size }) => ({ place: below(folder, name), type, size }));
}

/** A location may be one bundle or feature, a folder of them, or the parent of such a folder. */
async function inputsOf(kind: keyof typeof KINDS, request: Source, signal: AbortSignal): Promise<Input[]> {
  const { folder, marker } = KINDS[kind];
  const locations = request[kind];
  if (!locations) return request.source ? inputsIn(below(request.source, folder), signal) : [];
  const expand = async (place: Place): Promise<Input[]> => {
    const input = await find(place, `location of ${kind}`, signal);
    if (input.type === 'file' || (await look(below(place, marker), signal))) return [input];
    return inputsIn((await look(below(place, folder), signal)) ? below(place, folder) : place, signal);
  };
  return (await Promise.all(locations.map(expand))).flat();
}

async function readSite(place: Place, request: Source, signal: AbortSignal): Promise<Site> {
  const file = shown(place);
  const root = parseXml(await read(place, LARGEST_DESCRIPTION, signal), file, 'site');
  const translations = below(place, '..', `${nameOf(place).replace(/\.xml$/i, '')}.properties`);
  const bytes = await read(translations, LARGEST_DESCRIPTION, signal).catch(unless('not-found'));
  const qualifier = request.categoryQualifier ?? (place.isLocal ? `file:${place.path}` : file);
  return { file, root, texts: bytes ? parseProperties(bytes) : new Map(), qualifier, version: request.categoryVersion };
}

/** Those that a site keeps elsewhere than in `features`, but still inside its folder. */
async function featuresNamedBy({ root }: Site, source: Place, signal: AbortSignal): Promise<Input[]> {
  const urls = new Set(select(root, 'feature').flatMap((entry) => attribute(entry, 'url') ?? []));
  const inputs: Input[] = [];
  for (const url of [...urls].filter((one) => !/^(\.\/)?features\/[^/]*\/?$|^\/|:|\.\.[\\/]/.test(one))) {
    const entry = await look(below(source, url), signal);
    if (entry) inputs.push({ place: below(source, url), type: entry.type, size: entry.size });
  }
  return inputs;
}

async function siteInputs(request: Source, signal: AbortSignal): Promise<Inputs> {
  const { source } = request;
  if (source && (await find(source, 'source', signal)).type !== 'folder')
    throw refusal('not-a-folder', `The source ${shown(source)} is no folder.`);
  const names = source ? (await entriesOf(source, signal)).map(({ name }) => name) : [];
  const [features, bundles] = await Promise.all([
    inputsOf('features', request, signal),
    inputsOf('bundles', request, signal),
  ]);
  const siteFile = request.publisher === 'UpdateSitePublisher' && names.find((name) => /^site\.xml$/i.test(name));
  if (
    source &&
    !request.features &&
    !request.bundles &&
    !names.includes('features') &&
    !names.includes('plugins') &&
    !siteFile
  )
    throw refusal('not-found', `There is nothing to publish: ${shown(source)} has no folder "features" or "plugins".`);
  if (!source || !siteFile) return { features, bundles };
  const site = await readSite(below(source, siteFile), request, signal);
  return { site, bundles, features: [...features, ...(await featuresNamedBy(site, source, signal))] };
}

/** Finds what is to be published, and reads the file that describes it. It opens no bundle or feature. */
export async function findInputs(request: Source, signal: AbortSignal): Promise<Inputs> {
  const { productFile, executables, categoryDefinition, flavor = 'tooling' } = request;
  const none = { features: [], bundles: [] };
  if (categoryDefinition) {
    await find(categoryDefinition, 'category definition', signal);
    return { ...none, site: await readSite(categoryDefinition, request, signal) };
  }
  if (!productFile) return siteInputs(request, signal);
  await find(productFile, 'product file', signal);
  return {
    ...none,
    product: parseProduct(await read(productFile, LARGEST_DESCRIPTION, signal), shown(productFile), flavor),
    executables: executables && (await find(executables, 'launcher feature', signal)),
  };
}
