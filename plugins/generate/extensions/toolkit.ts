// Reads what other plug-ins add. Their code is loaded only when a template uses it.
import { posix } from 'node:path';
import type {
  ExtensionEntry,
  ModelLoader as ForeignLoader,
  ModelInspector,
  PluginContext,
  XPathFunction,
} from '../../../app/api';
import { quote } from '../../shared/refusal';
import { unicodeIn } from '../encodings';
import { messageOf } from '../errors';
import { LIMITS } from '../limits';
import { type ModelLoader, STANDARD_LOADERS } from '../model/loaders';
import type { Toolkit } from '../run/context';
import { STANDARD_LIBRARIES } from '../tags/standard';
import type { TagLibrary } from '../template/model';
import { STANDARD_FUNCTIONS } from '../xpath/functions';
import { customTag } from './custom-tag';
import { entriesIn, isSet, optional, readTag, required } from './declarations';
import { Exchange } from './exchange';

function readLibrary(entry: ExtensionEntry, exchange: Exchange): TagLibrary {
  const tags = entriesIn(entry.data, 'tags', /Tag$/).map(readTag);
  if (tags.length === 0) throw new Error('It has no tags.');
  return {
    standardPrefix: optional(entry.data, 'standardPrefix'),
    deprecated: isSet(entry.data, 'deprecated'),
    tags: new Map(tags.map((tag) => [tag.name, customTag(tag, entry, exchange)])),
  };
}

function readLoader(entry: ExtensionEntry, exchange: Exchange): ModelLoader {
  const { data, pluginId } = entry;
  const [id, className] = [`${pluginId}.${required(data, 'id')}`, required(data, 'class')];
  const types = [data.fileTypes ?? [], entriesIn(data, 'types', /^type$/).map((type) => required(type, 'fileType'))];
  return {
    id,
    name: optional(data, 'name') ?? id,
    types:
      String(types)
        .toLowerCase()
        .match(/[^,\s.]+/g) ?? [],
    async load({ folder, path, text }) {
      const bytes = text === undefined ? await folder.read(path, LIMITS.modelBytes) : Buffer.from(text);
      const loader = (await entry.load(className)) as ForeignLoader;
      return exchange.present(await loader.load({ name: posix.basename(path), bytes, text: text ?? unicodeIn(bytes) }));
    },
  };
}

function addOnce<T>(known: Map<string, T>, name: string, added: T): void {
  if (known.has(name)) throw new Error(`The name ${quote(name)} is taken.`);
  known.set(name, added);
}

/** A bad entry is left out, with a warning. */
export async function gatherToolkit(
  plugin: Pick<PluginContext, 'extensions'>,
  warn: (message: string) => void,
): Promise<Toolkit> {
  const toolkit = {
    libraries: new Map(STANDARD_LIBRARIES),
    functions: new Map(STANDARD_FUNCTIONS),
    loaders: [...STANDARD_LOADERS],
  };
  const inspectors = new Map<string, (object: object) => Promise<unknown>>();
  const exchange = new Exchange((object) => inspectors.get(String(Reflect.get(object, '$type')))?.(object));
  const readers: Record<string, (entry: ExtensionEntry) => unknown> = {
    tagLibraries: (entry) =>
      addOnce(toolkit.libraries, `${entry.pluginId}.${required(entry.data, 'id')}`, readLibrary(entry, exchange)),
    xpathFunctions({ data, load }) {
      const className = required(data, 'class', 'implementation');
      const [least, most] = [Number(optional(data, 'minArgs') ?? 0), Number(optional(data, 'maxArgs') ?? -1)];
      const added = exchange.adoptFunction(() => load(className) as Promise<XPathFunction>, least, most);
      addOnce(toolkit.functions, required(data, 'name'), added);
    },
    modelLoaders: (entry) => toolkit.loaders.push(readLoader(entry, exchange)),
    modelInspectors({ data, load }) {
      const className = required(data, 'class');
      addOnce(inspectors, required(data, 'type'), async (object) =>
        ((await load(className)) as ModelInspector).inspect(object),
      );
    },
  };
  for (const [point, read] of Object.entries(readers)) {
    for (const entry of await plugin.extensions(`yonder.generate.${point}`)) {
      try {
        read(entry);
      } catch (error) {
        warn(`An entry of the plug-in ${quote(entry.pluginId)} for ${point} is left out. ${messageOf(error)}`);
      }
    }
  }
  return toolkit;
}
