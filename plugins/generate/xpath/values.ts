import { TagError } from '../errors';
import type { ModelNode } from '../model/node';
import { type LibraryValue, library, type Operation } from './library';

export type Nodes = readonly ModelNode[];
export type Value = string | number | boolean | Nodes;

const ORDERINGS = new Set([
  library.LessThanOperation,
  library.LessThanOrEqualOperation,
  library.GreaterThanOperation,
  library.GreaterThanOrEqualOperation,
]);

class ListedNodes extends library.XNodeSet {
  /** The library tells kinds of value by this, not by `instanceof`. */
  static readonly superclass = library.XNodeSet.prototype;

  constructor(nodes: Nodes) {
    super();
    this.nodes = nodes;
    this.size = nodes.length;
  }

  override first(): ModelNode | undefined {
    return this.nodes[0];
  }

  override stringForNode(node: ModelNode): string {
    return node.text;
  }
}

class SignedNumber extends library.XNumber {
  static readonly superclass = library.XNumber.prototype;

  /** The library misplaces the sign of a number that JavaScript writes with an exponent. */
  override toString(): string {
    const number = this.numberValue();
    return number < 0 ? `-${new library.XNumber(-number).stringValue()}` : super.toString();
  }
}

export function isNodes(value: unknown): value is Nodes {
  return Array.isArray(value);
}

export function toLibrary(value: Value): LibraryValue {
  if (typeof value === 'string') return new library.XString(value);
  if (typeof value === 'number') return new SignedNumber(value);
  return typeof value === 'boolean' ? new library.XBoolean(value) : new ListedNodes(value);
}

export function fromLibrary(value: LibraryValue): string | number | boolean {
  if (value instanceof library.XNumber) return value.numberValue();
  const other: LibraryValue = value;
  return other instanceof library.XBoolean ? other.booleanValue() : (value as LibraryValue).stringValue();
}

export function asString(value: Value): string {
  return typeof value === 'string' ? value : toLibrary(value).stringValue();
}

export function asNumber(value: Value): number {
  return toLibrary(value).numberValue();
}

export function asBoolean(value: Value): boolean {
  return typeof value === 'boolean' ? value : toLibrary(value).booleanValue();
}

/** `user` starts the sentence of the error. */
export function asNodes(value: Value, user: string): Nodes {
  if (isNodes(value)) return value;
  throw new TagError(`${user} needs nodes, not the ${typeof value} ${JSON.stringify(value)}.`);
}

export function operate(Operator: Operation, left: Value, right: Value): string | number | boolean {
  // The library makes a number of nodes that stand right of a boolean in `<`, where XPath makes a boolean.
  const isOrdering = typeof left === 'boolean' && isNodes(right) && ORDERINGS.has(Operator);
  return fromLibrary(new Operator(toLibrary(left), toLibrary(isOrdering ? right.length > 0 : right)).evaluate());
}
