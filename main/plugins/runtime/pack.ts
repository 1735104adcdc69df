import { types } from 'node:util';
import { YonderError } from '../../../app/errors';
import type { Packet, StandIn } from './messages';

const MAX_DEPTH = 200;
/** Deeper data takes the slow way, which copes with cycles. */
const MAX_QUICK_DEPTH = 12;

export interface Exporter {
  /** The other side's handle, if `value` came from there. */
  originOf(value: object): number | undefined;
  export(value: object): number;
  exportSignal(signal: AbortSignal): number;
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

function isPlainObject(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** The getters and methods that an instance has from its classes. */
function inheritedKeys(value: object): string[] {
  const keys = new Set<string>();
  let prototype = Object.getPrototypeOf(value);
  for (; prototype && Object.getPrototypeOf(prototype); prototype = Object.getPrototypeOf(prototype)) {
    for (const key of Object.getOwnPropertyNames(prototype)) keys.add(key);
  }
  return [...keys].filter((key) => key !== 'constructor' && !Object.hasOwn(value, key));
}

function readGetter(value: object, key: string): unknown {
  try {
    return Reflect.get(value, key);
  } catch {
    // Nobody asked for it yet, as with a `get client()` that throws until there is a link.
    return undefined;
  }
}

export function define(holder: object, key: string | number, value: unknown, enumerable = true): void {
  Object.defineProperty(holder, key, { value, enumerable, writable: true, configurable: true });
}

class Packer {
  readonly packet: Packet = { root: {}, slots: [], objects: [] };
  private readonly copies = new Map<object, object>();

  constructor(private readonly exporter: Exporter) {}

  put(holder: object, key: string | number, value: unknown, depth: number): void {
    if (this.isPlainData(value, 0)) define(holder, key, value);
    else if (typeof value !== 'symbol') this.putObject(holder, key, value as object, depth + 1);
  }

  private putObject(holder: object, key: string | number, value: object, depth: number): void {
    if (depth > MAX_DEPTH) {
      throw new YonderError('too-large', `A value between a plug-in and Yonder is nested more than ${MAX_DEPTH} deep.`);
    }
    const standIn = this.standInFor(value, depth);
    define(holder, key, standIn ? undefined : (this.copies.get(value) ?? this.copy(value, depth)));
    if (standIn) this.packet.slots.push({ holder, key, standIn });
  }

  private isPlainData(value: unknown, depth: number): boolean {
    if (typeof value !== 'object') return typeof value !== 'function' && typeof value !== 'symbol';
    if (value === null) return true;
    if (depth > MAX_QUICK_DEPTH) return false;
    if (Array.isArray(value)) return value.every((item) => this.isPlainData(item, depth + 1));
    if (!isPlainObject(value) || Symbol.asyncIterator in value || this.exporter.originOf(value) !== undefined) {
      return false;
    }
    for (const key in value) if (!this.isPlainData((value as Record<string, unknown>)[key], depth + 1)) return false;
    return true;
  }

  private standInFor(value: object, depth: number): StandIn | undefined {
    const { exporter } = this;
    const origin = exporter.originOf(value);
    if (origin !== undefined) return { kind: 'original', handle: origin };
    if (typeof value === 'function') return { kind: 'function', handle: exporter.export(value) };
    if (isAsyncIterable(value)) return { kind: 'iterable', handle: exporter.export(value) };
    if (value instanceof AbortSignal) {
      return { kind: 'signal', id: exporter.exportSignal(value), aborted: value.aborted };
    }
    if (value instanceof Error) return this.describeError(value, depth);
    if (value instanceof Map || value instanceof Set) {
      const items = this.copies.get(value) ?? this.copyItems(value, [...value], depth);
      return { kind: value instanceof Map ? 'map' : 'set', items: items as unknown[] };
    }
    return undefined;
  }

  private describeError(error: Error, depth: number): StandIn {
    let fields = this.copies.get(error) as Record<string, unknown> | undefined;
    if (!fields) {
      fields = {};
      this.copies.set(error, fields);
      for (const key of new Set(['code', 'cause', ...Object.keys(error)])) {
        const field: unknown = Reflect.get(error, key);
        const travels = field instanceof Error || ['string', 'number', 'boolean'].includes(typeof field);
        if (travels) this.put(fields, key, field, depth);
      }
    }
    return { kind: 'error', name: String(error.name), message: String(error.message), stack: error.stack, fields };
  }

  private copy(value: object, depth: number): object {
    if (Array.isArray(value)) return this.copyItems(value, value, depth);
    // A view would take its whole buffer along, which for a small Buffer is a pool of others' bytes.
    if (types.isUint8Array(value)) return value.length === value.buffer.byteLength ? value : new Uint8Array(value);
    const isCloned = [ArrayBuffer.isView, types.isAnyArrayBuffer, types.isDate, types.isRegExp];
    return isCloned.some((test) => test(value)) ? value : this.copyMembers(value, depth);
  }

  private copyItems(original: object, items: unknown[], depth: number): unknown[] {
    const copy = new Array<unknown>(items.length);
    this.copies.set(original, copy);
    for (const [index, item] of items.entries()) this.put(copy, index, item, depth);
    return copy;
  }

  private copyMembers(value: object, depth: number): object {
    const copy = {};
    this.copies.set(value, copy);
    const isInstance = !isPlainObject(value);
    const copyOrName = (key: string, member: unknown): string[] => {
      if (typeof member === 'function') return [key];
      this.put(copy, key, member, depth);
      return [];
    };
    // The inner state of Node's own objects, such as timers, leads to much that is not the plug-in's.
    const isPublic = (key: string): boolean => !isInstance || !key.startsWith('_');
    const ownMethods = Object.keys(value)
      .filter(isPublic)
      .flatMap((key) => copyOrName(key, Reflect.get(value, key)));
    const inheritedMethods = inheritedKeys(value)
      .filter(isPublic)
      .flatMap((key) => copyOrName(key, readGetter(value, key)));
    if (ownMethods.length + inheritedMethods.length > 0) {
      this.packet.objects.push({ copy, handle: this.exporter.export(value), ownMethods, inheritedMethods });
    }
    return copy;
  }
}

/** Makes `value` fit for `postMessage`. Plain data is passed as it is, to be copied once, by the engine. */
export function pack(value: unknown, exporter: Exporter): Packet {
  const packer = new Packer(exporter);
  packer.put(packer.packet.root, 'value', value, 0);
  return packer.packet;
}
