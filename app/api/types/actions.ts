import type { Awaitable, Json } from './common';
import type { Remote } from './connectors';
import type { Problems } from './console';
import type { Resource } from './resources';
import type { TextSearch } from './search';
import type { ProfileObjects, SharedObjectFactory } from './shared-objects';
import type { Fact, Field, FormValues, Ui } from './ui';

export type NodeKind = 'connection' | 'subsystem' | 'pool' | 'filter' | 'resource';

export interface SelectedObject {
  kind: NodeKind;
  name: string;
  /** Of a resource: its absolute name, which for a file is its path. Otherwise empty. */
  path: string;
  /** The name of its connection. */
  connection: string;
  /** The id of its subsystem configuration. A connection has none. */
  subsystem?: string;
  resource?: Resource;
}

export interface PluginContext {
  ui: Ui;
  /** Aborts when the user cancels. */
  signal: AbortSignal;
  /** Any connection, by name. */
  remote(connection: string): Promise<Remote>;
  /** What the enabled plug-ins contribute to an extension point, by its full id. */
  extensions(point: string): Promise<{ pluginId: string; data: Record<string, Json> }[]>;
  /** Finds text in files, on any connections. */
  search: TextSearch;
  problems: Problems;
  sharedObjects: SharedObjectFactory;
  profileObjects: ProfileObjects;
}

/** `files` and `exec` are those of the first selected object's connection, or of this machine. */
export interface ActionContext extends PluginContext, Pick<Remote, 'files' | 'exec'> {
  selection: SelectedObject[];
  /** Of a toggle: its new state, which is kept if the action succeeds. */
  checked?: boolean;
  /** Lists the selection and its folders again. */
  refresh(): Promise<void>;
}

/** What an action's `class` names. */
export type Action = (context: ActionContext) => Awaitable<void>;

export interface PropertyPageContent {
  facts?: Fact[];
  text?: string;
  /** With `apply`, the page has these fields and an Apply button. */
  fields?: Field[];
  apply?(values: FormValues): Awaitable<void>;
}

/** What a property page's `class` names. `selection` holds one object. */
export type PropertyPage = (context: ActionContext) => Awaitable<PropertyPageContent>;
