import type { Awaitable } from '../../../app/api';
import type { ModelNode } from '../model/node';
import type { Value } from './values';

export interface XPathFunction {
  minArgs: number;
  maxArgs: number;
  call(args: Value[], focus: Focus): Awaitable<Value>;
}

export interface Scope {
  variables: ReadonlyMap<string, Value>;
  functions: ReadonlyMap<string, XPathFunction>;
  /** Counts work. Now and then it gives a promise, which must be waited for. */
  spend(steps: number): Promise<void> | undefined;
}

/** XPath's context. */
export interface Focus {
  node: ModelNode;
  position: number;
  size: number;
  scope: Scope;
  /** How many expressions in strings this one is inside of. */
  depth: number;
}
