import type { Awaitable } from './common';
import type { ConnectionInfo, ConnectorService, ConnectorServiceManager, Remote } from './connectors';
import type { FileDriver } from './file-driver';
import type { FileProvider } from './files';
import type { AdapterAction, AdapterContext, Listing, Resource, ResourceAdapter, ResourceChange } from './resources';
import type { ProfileObjects } from './shared-objects';
import type { Field, FormValues } from './ui';

export interface FilterContext extends AdapterContext {
  /** The id of the filter's type. */
  type: string;
  /** All strings of the filter, the one to resolve included. */
  strings: string[];
}

/** The fields that edit one filter string. They work without a link to the host. */
export interface FilterPane {
  fields: Field[];
  /** Throws, with a sentence, if the string is not valid. */
  parse(filterString: string): Awaitable<FormValues>;
  /** Throws, with a sentence, if the values make no valid string. */
  print(values: FormValues): Awaitable<string>;
}

/** One configuration on one connection. Its service is connected before anything is listed or changed. */
export interface Subsystem {
  /** By resource type. */
  adapters: Record<string, ResourceAdapter>;
  resolveFilterString(filterString: string, context: FilterContext): Listing;
  /** By filter type. A type without a pane gets a plain text field. */
  filterPanes?: Record<string, FilterPane>;
  /** Finds a resource by a typed name. With this, the table has a path bar. */
  locate?(path: string, context: AdapterContext): Awaitable<Resource>;
  /** Actions on the subsystem's own node and its filters, such as New Team. `run` gets no resources. */
  actions?: AdapterAction[];
  /** Makes this the subsystem that serves the connection's files. */
  files?: FileProvider;
}

/** In place of a subsystem: Yonder's own Files, with its filters, columns and menus, over these files. */
export type FileSource = { driver: FileDriver } | { files: FileProvider };

export interface SubsystemContext<Service extends ConnectorService> {
  connection: ConnectionInfo;
  service: Service;
  remote: Remote;
  profileObjects: ProfileObjects;
  caseSensitive: boolean;
  publish(change: ResourceChange): void;
}

export interface SubsystemConfiguration<Service extends ConnectorService = ConnectorService> {
  /** Without one, the subsystem shares the link that serves the connection's files. */
  connectorServiceManager?: ConnectorServiceManager<Service>;
  /** Must not use the link: it may not be up. */
  createSubsystem(context: SubsystemContext<Service>): Awaitable<Subsystem | FileSource>;
}
