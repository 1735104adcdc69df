import type { ModelLoader } from '../model/loaders';
import type { ModelNode } from '../model/node';
import type { Workspace } from '../output/workspace';
import type { TagLibrary } from '../template/model';
import type { XPathFunction } from '../xpath/scope';
import type { Value } from '../xpath/values';
import type { Budget } from './budget';
import type { Log } from './log';

/** The standard ones, with those of other plug-ins. */
export interface Toolkit {
  libraries: Map<string, TagLibrary>;
  functions: Map<string, XPathFunction>;
  loaders: ModelLoader[];
}

/** All that the tags of one run share. */
export interface RunContext extends Toolkit {
  source: ModelNode;
  variables: Map<string, Value>;
  workspace: Workspace;
  log: Log;
  budget: Budget;
}

/** Gives `make`'s result for a run, which is made on first use. */
export function perRun<T>(make: (context: RunContext) => T): (context: RunContext) => T {
  const made = new WeakMap<RunContext, T>();
  return (context) => {
    if (!made.has(context)) made.set(context, make(context));
    return made.get(context) as T;
  };
}
