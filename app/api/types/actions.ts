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

export interface FilePlace {
  /** The name of a connection. The default is that of the selection. */
  connection?: string;
  /** Absolute. */
  path: string;
}

/** Conveniences, such as a wizard's last choices. Start each key with the plug-in's id. Never put a secret here. */
export interface PluginState {
  get(key: string): Promise<Json | undefined>;
  set(key: string, value: Json): Promise<void>;
}

/** What one plug-in gives to an extension point of another. */
export interface ExtensionEntry {
  pluginId: string;
  data: Record<string, Json>;
  /** An export of that plug-in, as a `class` names it. Its code runs in its own thread, so each call is async. */
  load(className: string): Promise<unknown>;
  /** As `load`, but a class is instantiated anew. */
  create(className: string): Promise<unknown>;
}

export interface PluginContext {
  ui: Ui;
  /** Aborts when the user cancels. */
  signal: AbortSignal;
  /** The names of the connections that have files. It connects to none. */
  connections(): Promise<string[]>;
  /** Any connection, by name. */
  remote(connection: string): Promise<Remote>;
  /** `CONNECTION:PATH`, `sftp://…` or a local path, as the command reads them. `path` is absolute and need not exist. */
  locate(location: string): Promise<Remote & { path: string }>;
  /** Opens a file in the editor. `line` and `column` count from 1. Without a window, it does nothing. */
  open(place: FilePlace & { line?: number; column?: number }): Promise<void>;
  /** Shows a folder in the table, or selects a file there. Without a window, it does nothing. */
  reveal(place: FilePlace): Promise<void>;
  state: PluginState;
  /** What the enabled plug-ins contribute to an extension point, by its full id. */
  extensions(point: string): Promise<ExtensionEntry[]>;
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
