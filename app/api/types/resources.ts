import type { Awaitable } from './common';
import type { Ui } from './ui';

export type AttributeValue = string | number | boolean;

/** A remote object, as plain data. */
export interface Resource {
  /** Its identity within the subsystem, wherever it shows. For a file, the path. */
  absoluteName: string;
  name: string;
  /** Chooses the adapter, and is what `typefilter` matches. */
  type: string;
  subtype?: string;
  subsubtype?: string;
  hasChildren: boolean;
  /** In place of the adapter's icon. */
  icon?: string;
  /** Dim text after the name. */
  detail?: string;
  /** Left out of views unless the user shows hidden items. */
  hidden?: boolean;
  /** The tree expands it as soon as it shows. */
  expanded?: boolean;
  /** What the filter that found it passes on to its children. Only its subsystem reads this. */
  scope?: string;
  /** The values of the adapter's properties. Each is also an object state. */
  attributes?: Record<string, AttributeValue | undefined>;
}

/** All at once, or in batches that show as they come. A string in place of a batch is a warning. */
export type Listing = Awaitable<Resource[]> | AsyncIterable<Resource[] | string>;

export interface PropertyDescriptor {
  /** The key in the resource's `attributes`. */
  id: string;
  label: string;
  /** `time` is milliseconds since 1970; `mode` is permission bits. The default is `text`. */
  format?: 'text' | 'number' | 'bytes' | 'time' | 'mode' | 'boolean' | 'percent';
  /** Also a column of the table. */
  column?: boolean;
  /** Its column sorts downwards at the first click. */
  largestFirst?: boolean;
}

export interface AdapterContext {
  signal: AbortSignal;
  ui: Ui;
}

export interface AdapterAction {
  id: string;
  label: string;
  tooltip?: string;
  icon?: string;
  enablesFor?: string;
  /** The default is `group.adapters`. */
  menubarPath?: string;
  /** It is greyed out unless each selected resource has these attributes. */
  enabledWhen?: Record<string, AttributeValue>;
  run(resources: Resource[], context: AdapterContext): Awaitable<void>;
}

/** Tells the views about one type of resource. What it leaves out is not offered. */
export interface ResourceAdapter {
  /** Shown as Type, and what the `type` object state matches. */
  displayType: string;
  /** What `typecategoryfilter` matches. The default is the configuration's category. */
  typeCategory?: string;
  icon?: string;
  properties?: PropertyDescriptor[];
  /** For resources that change by themselves: the subsystem's tables start with Monitor on. At least 1. */
  refreshSeconds?: number;
  children?(resource: Resource, context: AdapterContext): Listing;
  /** A sentence if `name` can't be this resource's name. */
  validateName?(name: string, resource: Resource): Awaitable<string | undefined>;
  /** The names of its siblings, which Rename refuses. */
  namesInUse?(resource: Resource, context: AdapterContext): Awaitable<string[]>;
  /** Returns the resource under its new name. Every view follows. */
  rename?(resource: Resource, newName: string, context: AdapterContext): Awaitable<Resource>;
  delete?(resource: Resource, context: AdapterContext): Awaitable<void>;
  /** What else `delete` does, for the confirmation. */
  deleteWarning?: string;
  /** A filter string that lists what is in it. With this, the user can make a filter from the resource. */
  toFilterString?(resource: Resource): Awaitable<string>;
  canDrag?: boolean;
  /** The types of resource, from the same subsystem, that `drop` takes. */
  accepts?: string[];
  drop?(target: Resource, dropped: Resource[], context: AdapterContext): Awaitable<void>;
  actions?: AdapterAction[];
}

/** Makes every view that shows a resource, or could, look again. */
export type ResourceChange =
  | { kind: 'created' | 'changed' | 'deleted'; absoluteName: string; parent?: string }
  | { kind: 'renamed'; absoluteName: string; resource: Resource };
