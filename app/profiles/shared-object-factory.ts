import type {
  SharedObjectFactory as Factory,
  SharedObjectDescription,
  SharedObjectInstantiator,
} from '../api/types/shared-objects';
import { messageOf, YonderError } from '../errors';
import type { SharedObjectDeclaration } from '../manifest/model';
import { quoted } from '../text/printable';
import { BUILTIN_TYPES, dataProblem, kindOf } from './objects';
import { isStoredObject } from './versioned-file';

type MaybeDescription = SharedObjectDescription | null;
type LoadClass = (pluginId: string, className: string) => Promise<unknown>;

interface Contribution {
  pluginId: string;
  load(): Promise<SharedObjectInstantiator>;
}

export class SharedObjectCreateException extends YonderError {
  override name = 'SharedObjectCreateException';

  constructor(message: string, options?: { cause?: unknown }) {
    super('plugin', message, options);
  }
}

function builtinDescription(type: string): SharedObjectDescription {
  const createInstance: SharedObjectInstantiator['createInstance'] = (_description, args) => {
    const object = { type, data: args?.[0] };
    const problem = isStoredObject(object) ? dataProblem(object) : 'it needs its data as the first argument';
    if (problem) throw new SharedObjectCreateException(`The ${kindOf(type)} cannot be created: ${problem}.`);
    return object.data;
  };
  return { name: type, description: `A ${kindOf(type)}`, properties: {}, instantiator: { createInstance } };
}

function hasCreateInstance(value: unknown): value is SharedObjectInstantiator {
  return typeof (value as Partial<SharedObjectInstantiator> | undefined)?.createInstance === 'function';
}

/** A plug-in may export the instantiator, its class, or its `createInstance` alone. */
function toInstantiator(loaded: unknown, className: string): SharedObjectInstantiator {
  if (hasCreateInstance(loaded)) return loaded;
  if (typeof loaded !== 'function') throw new YonderError('plugin', `${quoted(className)} has no createInstance.`);
  if (hasCreateInstance(loaded.prototype)) return Reflect.construct(loaded, []);
  return { createInstance: (description, args) => loaded(description, args) };
}

/** Loads on first use, and again after a failure. */
function contributionOf({ pluginId, class: className }: SharedObjectDeclaration, loadClass: LoadClass): Contribution {
  let loading: Promise<SharedObjectInstantiator> | undefined;
  const load = (): Promise<SharedObjectInstantiator> => {
    loading ??= loadClass(pluginId, className)
      .then((loaded) => toInstantiator(loaded, className))
      .catch((error: unknown) => {
        loading = undefined;
        throw error;
      });
    return loading;
  };
  return { pluginId, load };
}

/** The registry of the types of object that a profile can hold, after Eclipse ECF's. */
export class SharedObjectFactory implements Factory {
  private static instance?: SharedObjectFactory;
  private readonly descriptions = new Map<string, SharedObjectDescription>();
  private readonly contributions = new WeakMap<SharedObjectDescription, Contribution>();

  /** It starts with Yonder's own four types. */
  constructor() {
    for (const type of BUILTIN_TYPES) this.addDescription(builtinDescription(type));
  }

  static getDefault(): SharedObjectFactory {
    SharedObjectFactory.instance ??= new SharedObjectFactory();
    return SharedObjectFactory.instance;
  }

  addDescription(description: MaybeDescription): MaybeDescription {
    if (!description) return null;
    if (typeof description.name !== 'string' || description.name === '') {
      throw new YonderError('invalid', 'A shared object description needs a name.');
    }
    const old = this.getDescriptionByName(description.name);
    this.descriptions.set(description.name, description);
    return old;
  }

  removeDescription(description: MaybeDescription): MaybeDescription {
    const old = this.getDescriptionByName(description?.name ?? null);
    if (old) this.descriptions.delete(old.name);
    return old;
  }

  containsDescription(description: MaybeDescription): boolean {
    return this.getDescriptionByName(description?.name ?? null) !== null;
  }

  getDescriptions(): SharedObjectDescription[] {
    return [...this.descriptions.values()];
  }

  getDescriptionByName(name: string | null): MaybeDescription {
    return name === null ? null : (this.descriptions.get(name) ?? null);
  }

  /** The registered instantiator runs, but it is given the caller's description. */
  async createSharedObject(description: string | MaybeDescription, args: unknown[] | null = null): Promise<unknown> {
    const name = typeof description === 'string' ? description : description?.name;
    if (typeof name !== 'string') throw new SharedObjectCreateException('A shared object needs a description.');
    const failure = (why: string, cause?: unknown): Error =>
      new SharedObjectCreateException(`The shared object ${quoted(name)} cannot be created: ${why}`, { cause });
    const registered = this.descriptions.get(name);
    if (!registered) throw failure('no description has that name.');
    try {
      const instantiator = registered.instantiator ?? (await this.contributions.get(registered)?.load());
      if (!instantiator) throw failure('its description has no instantiator.');
      const given = typeof description === 'object' && description ? description : registered;
      const instance = await instantiator.createInstance(given, args);
      if (instance === null || instance === undefined) throw failure('its instantiator returned nothing.');
      return instance;
    } catch (error) {
      // By name, as a plug-in has no access to the class.
      if ((error as Error | undefined)?.name === 'SharedObjectCreateException') throw error;
      throw failure(messageOf(error), error);
    }
  }

  /** Replaces all that plug-ins have declared. Of two with one name the first stays. Returns a sentence per clash. */
  setContributions(declarations: SharedObjectDeclaration[], loadClass: LoadClass): string[] {
    for (const description of this.getDescriptions()) {
      if (this.contributions.has(description)) this.removeDescription(description);
    }
    const clashes: string[] = [];
    for (const declaration of declarations) {
      const name = declaration.name || declaration.class;
      const first = this.descriptions.get(name);
      if (first) {
        const owner = this.contributions.get(first)?.pluginId;
        const taken = owner ? `the plug-in ${quoted(owner)} has that name` : 'that name is already registered';
        const what = `The shared object ${quoted(name)} of the plug-in ${quoted(declaration.pluginId)}`;
        clashes.push(`${what} is refused: ${taken} (code 2001).`);
        continue;
      }
      const pairs = Object.entries(declaration.properties).filter(([key, value]) => key !== '' && value !== '');
      const description = { name, description: declaration.description, properties: Object.fromEntries(pairs) };
      this.contributions.set(description, contributionOf(declaration, loadClass));
      this.addDescription(description);
    }
    return clashes;
  }
}

export function getDefault(): SharedObjectFactory {
  return SharedObjectFactory.getDefault();
}
