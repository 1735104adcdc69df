import { quote, refusal } from '../../shared/refusal';
import { decode } from '../encodings';
import { parseJson, parseYaml } from './data';
import { loadEmf } from './emf';
import type { ModelNode } from './node';
import { loadResource, splitName } from './resource';
import { fileOf, type Loader, loadXml, type ModelSource, textOf } from './source';

export interface ModelLoader {
  id: string;
  name: string;
  /** The extensions of the files that it is the default for, in lower case. */
  types: string[];
  load: Loader;
}

const JET = 'org.eclipse.jet.';

function standard(id: string, name: string, types: string[], load: Loader): ModelLoader {
  return { id: JET + id, name, types, load };
}

export const STANDARD_LOADERS: ModelLoader[] = [
  standard('emfxml', 'XML, or XMI if its .ecore is found', ['xml'], (source) => loadEmf(source, true)),
  standard('emf', 'XMI with its .ecore', ['xmi', 'ecore', 'uml'], (source) => loadEmf(source, false)),
  standard('xml', 'Plain XML', [], loadXml),
  standard('json', 'JSON', ['json', 'jsonc'], async (source) =>
    parseJson(await textOf(source, decode), fileOf(source)),
  ),
  standard('yaml', 'YAML', ['yaml', 'yml'], async (source) =>
    parseYaml(await textOf(source, decode), fileOf(source), source.warn),
  ),
  standard('java', 'Java source', ['java'], async (source) =>
    (await import('./java')).parseJava(await textOf(source), fileOf(source), source.warn),
  ),
  standard('resource', 'Files and folders', [], loadResource),
];

export interface LoaderChoice {
  /** Its full id, or the last part of that. */
  loader?: string;
  /** In place of the file's extension. */
  type?: string;
}

export function loaderNamed(loaders: ModelLoader[], name: string): ModelLoader {
  const found =
    loaders.find(({ id }) => id === name) ?? loaders.find(({ id }) => id.endsWith(`.${name.toLowerCase()}`));
  if (found) return found;
  const known = loaders.map(({ id }) => id.replace(JET, '')).join(', ');
  throw refusal('not-found', `There is no model loader ${quote(name)}. There are: ${known}.`);
}

export async function loadModel(loaders: ModelLoader[], source: ModelSource, choice: LoaderChoice): Promise<ModelNode> {
  if (choice.loader) return loaderNamed(loaders, choice.loader).load(source);
  const isFolder = source.text === undefined && (await source.folder.find(source.path)).entry?.type === 'folder';
  const type = (choice.type ?? splitName(source.path).fileExtension).toLowerCase();
  const registered = isFolder ? undefined : loaders.find(({ types }) => types.includes(type));
  return (registered ?? loaderNamed(loaders, JET + (isFolder ? 'resource' : 'emfxml'))).load(source);
}
