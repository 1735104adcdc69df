// Lets paths go on below an archive file. The host is asked first, so a real file always wins and costs nothing more.
import { abortable } from '../../app/abort';
import type { Cancellable } from '../../app/api/types/common';
import type { FileProvider } from '../../app/api/types/files';
import { hasCode } from '../../app/errors';
import { archiveNamesAbove, formatOf } from '../../app/files/archives';
import type { FileSystem } from '../connectors/files/file-system';
import { systemOf } from '../connectors/files/plugin-system';
import { SystemProvider } from '../connectors/files/system-provider';
import type { Entries, Shelf } from './entries';

type Call = (...args: unknown[]) => Promise<unknown>;
type Listing<T> = (path: string, more?: T) => AsyncIterable<unknown>;

const PROVIDER_READS = ['stat', 'readFile', 'readRange'];
const PROVIDER_CHANGES = ['writeFile', 'appendFile', 'makeFolder', 'makeLink', 'remove', 'setAttributes'];
const SYSTEM_CALLS =
  'lstat stat realPath readLink open makeFolder makeLink stamp setOwner removeFile removeFolder'.split(' ');
const RENAMES = ['rename', 'replace', 'place'];

const wrapped = new WeakMap<FileProvider, FileProvider>();

/** What a host may answer for a path below a file. */
const mayBeBelowFile = (error: unknown): boolean =>
  hasCode(error, 'not-found', 'not-a-folder', 'failed', 'denied', 'invalid');

const callOf = (object: object, name: string): Call => (Reflect.get(object, name) as Call).bind(object);

/** The same object, of the same class, with some of the methods that it has replaced. */
function overlaid<T extends object>(base: T, methods: Map<PropertyKey, unknown>): T {
  return new Proxy(base, {
    get(_, key) {
      const value: unknown = Reflect.get(base, key);
      return typeof value === 'function' && key !== 'constructor' ? (methods.get(key) ?? value.bind(base)) : value;
    },
  });
}

class Router {
  private shelf?: Shelf;
  private readonly systems = new WeakMap<FileSystem, FileSystem>();

  constructor(private readonly base: FileProvider) {}

  provider(): FileProvider {
    const { base } = this;
    const methods = new Map<PropertyKey, unknown>();
    for (const name of [...PROVIDER_READS, ...PROVIDER_CHANGES, ...RENAMES]) {
      const inside = (entries: Entries, args: unknown[]): Promise<unknown> =>
        PROVIDER_READS.includes(name) ? callOf(entries, name)(...args) : entries.refuse(String(args[0]));
      methods.set(name, this.routed(base, name, inside));
    }
    const list: Listing<Cancellable> = (path, options) =>
      this.listed(
        // Only here is the archive itself a folder: to the system calls, and so to every walk, it is a file.
        [...archiveNamesAbove(path), ...(formatOf(path) ? [path] : [])],
        () => base.list(path, options),
        (entries) => entries.list(path, options),
        options?.signal,
      );
    methods.set('list', list);
    if (base instanceof SystemProvider) {
      methods.set('system', async () => this.system(await base.system()));
      methods.set('openLanes', async () =>
        (await base.openLanes()).map((lane) => ({ system: this.system(lane.system), close: () => lane.close() })),
      );
    }
    return overlaid(base, methods);
  }

  private system(base: FileSystem): FileSystem {
    const known = this.systems.get(base);
    if (known) return known;
    const methods = new Map<PropertyKey, unknown>();
    for (const name of [...SYSTEM_CALLS, ...RENAMES])
      methods.set(
        name,
        this.routed(base, name, ({ calls }, args) => callOf(calls, name)(...args)),
      );
    const readFolder: Listing<AbortSignal> = (path, signal) =>
      this.listed(
        archiveNamesAbove(path),
        () => base.readFolder(path, signal),
        ({ calls }) => calls.readFolder(path, signal),
        signal,
      );
    const system = overlaid(base, methods.set('readFolder', readFolder));
    this.systems.set(base, system);
    return system;
  }

  private routed(base: object, name: string, inside: (entries: Entries, args: unknown[]) => Promise<unknown>): Call {
    const paths = RENAMES.includes(name) ? 2 : 1;
    const ask = async (candidates: string[], args: unknown[]): Promise<unknown> => {
      const signal = (args.at(-1) as Cancellable | undefined)?.signal;
      const known = this.knows(candidates) && (await this.entries(candidates, signal));
      if (known) return inside(known, args);
      return callOf(
        base,
        name,
      )(...args).catch(async (error: unknown) => {
        const entries = mayBeBelowFile(error) && (await this.entries(candidates, signal));
        if (!entries) throw error;
        return inside(entries, args);
      });
    };
    return (...args) => {
      const candidates = (args.slice(0, paths) as string[]).flatMap(archiveNamesAbove);
      return candidates.length === 0 ? callOf(base, name)(...args) : ask(candidates, args);
    };
  }

  private listed<T>(
    candidates: string[],
    onHost: () => AsyncIterable<T>,
    inside: (entries: Entries) => AsyncIterable<T>,
    signal?: AbortSignal,
  ): AsyncIterable<T> {
    if (candidates.length === 0) return onHost();
    const find = (): Promise<Entries | undefined> => this.entries(candidates, signal);
    const isKnown = this.knows(candidates);
    return (async function* () {
      const known = isKnown && (await find());
      if (known) return yield* inside(known);
      try {
        yield* onHost();
      } catch (error) {
        const entries = mayBeBelowFile(error) && (await find());
        if (!entries) throw error;
        yield* inside(entries);
      }
    })();
  }

  private knows(candidates: string[]): boolean {
    return candidates.some((path) => this.shelf?.knows(path));
  }

  private async entries(candidates: string[], signal?: AbortSignal): Promise<Entries | undefined> {
    const { Entries, Shelf } = await import('./entries');
    this.shelf ??= new Shelf(() => systemOf(this.base));
    const outer = await abortable(this.shelf.outermost(candidates), signal);
    return outer && new Entries(this.shelf, outer, signal);
  }
}

/** The provider with the entries of its archives. It keeps its class and its capabilities, and is wrapped only once. */
export function withArchives(base: FileProvider): FileProvider {
  const provider = wrapped.get(base) ?? new Router(base).provider();
  wrapped.set(base, provider).set(provider, provider);
  return provider;
}
