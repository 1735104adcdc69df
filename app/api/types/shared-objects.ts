import type { Awaitable, Json } from './common';

/** What a shared object factory's `class` names: this object, or its `createInstance` alone. */
export interface SharedObjectInstantiator {
  /** `args` is null when the caller gave none. For an object of a profile it is `[data]`. */
  createInstance(description: SharedObjectDescription, args: unknown[] | null): Awaitable<unknown>;
}

/** Only `name` identifies it. */
export interface SharedObjectDescription {
  name: string;
  description: string;
  /** With `runsCommand` set to `true`, an object from a shared profile needs the user's approval. */
  properties: Record<string, string>;
  instantiator?: SharedObjectInstantiator;
}

type MaybeDescription = SharedObjectDescription | null;

export interface SharedObjectFactory {
  /** Replaces one of the same name, and returns that. */
  addDescription(description: MaybeDescription): Awaitable<MaybeDescription>;
  removeDescription(description: MaybeDescription): Awaitable<MaybeDescription>;
  containsDescription(description: MaybeDescription): Awaitable<boolean>;
  getDescriptions(): Awaitable<SharedObjectDescription[]>;
  getDescriptionByName(name: string | null): Awaitable<MaybeDescription>;
  /** Rejects with an error whose `name` is `SharedObjectCreateException`. */
  createSharedObject(description: string | MaybeDescription, args?: unknown[] | null): Promise<unknown>;
}

export interface ProfileObject {
  id: string;
  /** The name of its profile. */
  profile: string;
  data: Record<string, Json>;
  /** What its type's instantiator made of `data`. */
  instance: unknown;
}

/** What the active profiles hold. `type` is the name of a shared object description. */
export interface ProfileObjects {
  /** Leaves out what still needs approval, and what its instantiator refuses. */
  list(type: string): Promise<ProfileObject[]>;
  /** Adds, or with `id` replaces, and returns the id. The default profile is the user's own. */
  put(type: string, data: Record<string, Json>, options?: { id?: string; profile?: string }): Promise<string>;
  remove(type: string, id: string): Promise<void>;
}
