/** What stands for a value that can't be copied. */
export type StandIn =
  | { kind: 'function' | 'iterable' | 'original'; handle: number }
  | { kind: 'signal'; id: number; aborted: boolean }
  | { kind: 'error'; name: string; message: string; stack?: string; fields: Record<string, unknown> }
  | { kind: 'map' | 'set'; items: unknown[] };

/**
 * A value on its way. A message keeps the identity of the objects in it, so `slots` and `objects` point
 * into `root`, and the receiver need not search it.
 */
export interface Packet {
  root: { value?: unknown };
  slots: { holder: object; key: string | number; standIn: StandIn }[];
  objects: { copy: object; handle: number; ownMethods: string[]; inheritedMethods: string[] }[];
}

/** A method's name, or what else is asked of a handle. */
export type Operation = { method: string } | 'apply' | 'iterate';

export type BridgeMessage =
  | { type: 'call'; id: number; handle: number; operation: Operation; args: Packet }
  | { type: 'answer'; id: number; failed: boolean; result: Packet; properties?: object }
  | { type: 'release'; handle: number }
  | { type: 'abort' | 'forget-signal'; id: number };

export type OutputStream = 'stdout' | 'stderr';

export type WorkerMessage =
  | BridgeMessage
  | { type: 'output'; stream: OutputStream; text: string }
  /** The event loop ran empty, after this many messages from the host. */
  | { type: 'idle'; received: number };

export interface WorkerData {
  entryFile: string;
  /** One shared number: how many of the worker's messages the host has yet to take. */
  backlog: Int32Array;
}

/** At this backlog the worker waits, so that a loop that prints can't fill the host's memory. */
export const MAX_BACKLOG = 256;

/** What the host can ask of a worker at the start. */
export interface WorkerRoot {
  load(): void;
  /** In a box, so that a missing export can be told from any value. */
  find(className: string): { value: unknown } | undefined;
  ping(): void;
}
