import type { Json } from '../api/types/common';

export const MAX_MANIFEST_SIZE = 8 * 1024 * 1024;
const MAX_NESTING = 100;

export interface Member {
  key: string;
  line: number;
  node: Tree;
}

/** What both formats are parsed into: JSON with line numbers, in which a key may repeat as elements do in XML. */
export type Tree =
  | { kind: 'scalar'; line: number; value: string | number | boolean | null }
  | { kind: 'array'; line: number; items: Tree[] }
  | { kind: 'object'; line: number; members: Member[] };

/** Gives up the entry that is being read. */
export class Refusal extends Error {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

export function refuseIfTooDeep(depth: number, line: number): void {
  if (depth > MAX_NESTING) throw new Refusal(line, `The manifest is nested more than ${MAX_NESTING} levels deep.`);
}

/** Wherever a list is expected, one item may stand alone. */
export function itemsOf(node: Tree): Tree[] {
  return node.kind === 'array' ? node.items : [node];
}

export function toJson(node: Tree): Json {
  if (node.kind === 'scalar') return node.value;
  if (node.kind === 'array') return node.items.map(toJson);
  return Object.fromEntries(node.members.map((member) => [member.key, toJson(member.node)]));
}
