import { hasCode, messageOf, throwIfAborted, YonderError } from '../../../app/errors';
import { counted, quoted } from '../../../app/text/printable';
import { decodeProperties } from '../../../app/text/properties';
import type { Omission } from './source';
import { MAX_FILES, MAX_TOTAL_SIZE, type Storage, tooLarge } from './storage';

const MAX_DEPTH = 64;
const MAX_NODES = 200_000;

// With the older spellings of each key.
const CHILD = /^(?:06-)?child\.(\d+)\./;
const REFERENCE = /^(?:05-)?ref\.(\d+)$/;
const ATTRIBUTE = /^(?:03-)?attr\.(.+)$/;
const NAME = /^(00|00-node|n)-name$/;
const TYPE = /^(01|01-node|n)-type$/;

const TYPES =
  /^(profile|host|connectorservice|serverlauncher|subsystem|filter(pool|poolreference|string)?|property(set)?)$/;
const KINDS = new Map<string, Omission['kind']>([
  ['PRF', 'profile'],
  ['H', 'connection'],
  ['FP', 'pool'],
  ['F', 'filter'],
]);

/** An element of RSE's tree. Its type and the keys of its attributes are in lower case. */
export interface RseNode {
  name: string;
  type: string;
  /** Without those that are null or empty. */
  attributes: Map<string, string>;
  children: RseNode[];
}

/** A node as one file has it: a child is inline, or the name of a folder. */
interface Draft extends Omit<RseNode, 'children'> {
  slots: Map<number, Draft | string>;
}

function typeFault({ type }: Draft, file: string): string | undefined {
  if (TYPES.test(type)) return undefined;
  return `${quoted(file)} is damaged: a node has ${type ? `the unknown type ${quoted(type)}` : 'no "01-type"'}.`;
}

export function childrenOf(node: RseNode, type: string): RseNode[] {
  return node.children.filter((child) => child.type === type);
}

/** Reads trees of `node.properties`. A folder that can't be read is an omission; one past a limit ends the reading. */
export class NodeReader {
  readonly omissions: Omission[] = [];
  private readonly visited = new Set<string>();
  private bytes = 0;
  private nodes = 0;

  constructor(
    private readonly storage: Storage,
    private readonly signal?: AbortSignal,
  ) {}

  /** `name` is the folder's, as RSE would call it. */
  async read(folder: string, name = folder, depth = 0): Promise<RseNode | undefined> {
    try {
      if (this.visited.has(folder)) throw new YonderError('invalid', `${quoted(folder)} is listed twice.`);
      if (this.visited.add(folder).size > MAX_FILES) throw tooLarge(`There are over ${counted(MAX_FILES, 'folder')}`);
      const file = `${folder}/node.properties`;
      const pairs = await this.pairsOf(file);
      if (!pairs) throw new YonderError('not-found', `${quoted(file)} does not exist.`);
      const draft = this.parse(pairs, file, depth);
      const fault = typeFault(draft, file);
      if (fault) throw new YonderError('invalid', fault);
      const numbers = await this.pairsOf(`${folder}/folderNames.properties`);
      return await this.complete(draft, folder, numbers, depth);
    } catch (error) {
      if (hasCode(error, 'too-large', 'cancelled')) throw error;
      this.omit(name, messageOf(error));
      return undefined;
    }
  }

  private omit(name: string, reason: string, kind = KINDS.get(name.split('.')[0] ?? '') ?? 'setting'): void {
    this.omissions.push({ kind, name, reason });
  }

  private async pairsOf(file: string): Promise<Map<string, string> | undefined> {
    throwIfAborted(this.signal);
    const bytes = await this.storage(file);
    this.bytes += bytes?.length ?? 0;
    if (this.bytes > MAX_TOTAL_SIZE) throw tooLarge(`The files add up to over ${MAX_TOTAL_SIZE >> 20} MiB`);
    return bytes && decodeProperties(bytes, file, (warning) => this.omit('encoding', warning));
  }

  private count(file: string, depth: number): void {
    if (depth > MAX_DEPTH) throw tooLarge(`${quoted(file)} is nested over ${MAX_DEPTH} levels deep`);
    if (++this.nodes > MAX_NODES) throw tooLarge(`There are over ${counted(MAX_NODES, 'node')}`);
  }

  private parse(pairs: Map<string, string>, file: string, depth: number): Draft {
    const blank = (): Draft => ({ name: '', type: '', attributes: new Map(), slots: new Map() });
    const top = blank();
    for (const [fullKey, written] of pairs) {
      let [draft, key, level] = [top, fullKey.toLowerCase(), depth];
      for (let step = CHILD.exec(key); step; step = CHILD.exec(key)) {
        let child = draft.slots.get(Number(step[1]));
        if (typeof child !== 'object') {
          this.count(file, level + 1);
          child = blank();
          draft.slots.set(Number(step[1]), child);
        }
        [draft, key, level] = [child, key.slice(step[0].length), level + 1];
      }
      const value = written.trim();
      const [attribute, index] = [ATTRIBUTE.exec(key)?.[1], REFERENCE.exec(key)?.[1]];
      if (NAME.test(key)) draft.name = value;
      else if (TYPE.test(key)) draft.type = value.toLowerCase();
      else if (attribute && value !== '' && value !== 'null') draft.attributes.set(attribute, value);
      else if (index) {
        this.count(file, level + 1);
        // Half a step on, so that it never takes the place of an inline child.
        draft.slots.set(Number(index) + 0.5, value);
      }
    }
    return top;
  }

  /** `numbers` is a vendor's table from the names of folders to what they are called on disk. */
  private async complete(
    { slots, ...own }: Draft,
    folder: string,
    numbers: Map<string, string> | undefined,
    depth: number,
  ): Promise<RseNode> {
    const children: RseNode[] = [];
    for (const [, slot] of [...slots].sort(([a], [b]) => a - b)) {
      if (typeof slot === 'object') {
        const fault = typeFault(slot, `${folder}/node.properties`);
        if (fault) this.omit(slot.name || folder, fault, 'setting');
        else children.push(await this.complete(slot, folder, numbers, depth + 1));
        continue;
      }
      const name = numbers?.get(slot)?.trim() ?? slot;
      if (/^\.*$|[/\\:\0]/.test(name)) {
        this.omit(slot, `${quoted(name)} is not the name of a folder inside ${quoted(folder)}.`);
        continue;
      }
      const child = await this.read(`${folder}/${name}`, slot, depth + 1);
      if (child) children.push(child);
    }
    return { ...own, children };
  }
}
