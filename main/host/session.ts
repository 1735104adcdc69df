import { abortable } from '../../app/abort';
import type { ConnectionInfo, ConnectorServiceManager, Remote, ServiceContext } from '../../app/api/types/connectors';
import type { ResourceChange } from '../../app/api/types/resources';
import type { ProfileObjects } from '../../app/api/types/shared-objects';
import type { FileSource, Subsystem, SubsystemConfiguration } from '../../app/api/types/subsystems';
import type { Ui } from '../../app/api/types/ui';
import { YonderError } from '../../app/errors';
import type { ConfigurationDeclaration } from '../../app/manifest/model';
import { settingsInForce } from '../../app/profiles/system-settings';
import { printable, quoted } from '../../app/text/printable';
import type { Explorer } from '../../app/tree/explorer';
import type { SubsystemAddress } from '../../app/tree/nodes';
import type { LinkState } from '../../app/tree/state';
import { withArchives } from '../archives/with-archives';
import { canSpawn } from '../connectors/process';
import { withArchiveNodes } from '../subsystems/files/archive-nodes';
import type { RootFiles } from '../sudo/root-files';
import { loginUiOf } from './client';
import { Link } from './link';
import { createRemote, type FileAccess } from './remote';

/** What a session needs of the host. */
export interface SessionHost {
  readonly explorer: Explorer;
  readonly profileObjects: ProfileObjects;
  /** For questions that no request brought up. */
  readonly ui: Ui;
  loadClass(pluginId: string, className: string): Promise<unknown>;
  serviceContext(connection: ConnectionInfo, pluginId: string): ServiceContext;
  subsystemCreated(configuration: ConfigurationDeclaration, subsystem: Subsystem): void;
  linksChanged(session: Session): void;
  publish(address: SubsystemAddress, change?: ResourceChange): void;
}

export interface OpenSubsystem {
  subsystem: Subsystem;
  link: Link;
}

/** Whose files are meant. Without one, the connection's Browse as Root decides. */
type Identity = 'user' | 'root';

/** Keeps the promise for later callers, unless it fails. */
function remembered<T>(known: Map<string, Promise<T>>, key: string, create: () => Promise<T>): Promise<T> {
  const found = known.get(key);
  if (found) return found;
  const created = create();
  known.set(key, created);
  created.catch(() => known.get(key) === created && known.delete(key));
  return created;
}

async function subsystemOf(
  created: Subsystem | FileSource,
  context: { connection: ConnectionInfo; caseSensitive: boolean },
): Promise<Subsystem | undefined> {
  const { adapters, resolveFilterString, files, driver } = Object(created);
  if (adapters || resolveFilterString || !(files || driver)) {
    return adapters && typeof resolveFilterString === 'function' ? (created as Subsystem) : undefined;
  }
  const [{ filesSubsystem }, { DriverProvider }] = await Promise.all([
    import('../subsystems/files/subsystem'),
    import('../connectors/driver/driver-provider'),
  ]);
  return filesSubsystem(files ?? new DriverProvider(driver, context.connection.charset), context);
}

/** The subsystems of one connection that are in use, and the connector services that they share. */
export class Session {
  private readonly subsystems = new Map<string, Promise<OpenSubsystem>>();
  /** By the id of the manager. */
  private readonly services = new Map<string, Promise<Link>>();
  /** By the id of the configuration. */
  private readonly ready = new Map<string, { link: Link; pluginId: string; managerId?: string }>();
  private root?: { files: RootFiles; link: Link };

  constructor(
    readonly connection: ConnectionInfo,
    private readonly host: SessionHost,
  ) {}

  get linkStates(): Record<string, LinkState> {
    return Object.fromEntries([...this.ready].map(([id, { link }]) => [id, link.state]));
  }

  /** Loads the subsystem's code, but does not connect. */
  open(configurationId: string): Promise<OpenSubsystem> {
    return remembered(this.subsystems, configurationId, () => this.create(configurationId));
  }

  async connect(configurationId: string, ui: Ui, signal?: AbortSignal, as?: Identity): Promise<OpenSubsystem> {
    if (this.host.explorer.connection(this.connection.id)?.offline) {
      throw new YonderError('offline', `${printable(this.connection.name)} is set to Work Offline.`);
    }
    const opened = await abortable(this.open(configurationId), signal);
    await opened.link.connect(loginUiOf(ui), signal);
    const asRoot = as ? as === 'root' : this.host.explorer.browsesAsRoot(this.connection.id);
    if (!asRoot || configurationId !== this.filesAddress().subsystem) return opened;
    const root = await this.rootFiles(opened.link);
    await root.connect(loginUiOf(ui), signal);
    return { subsystem: root.subsystem, link: opened.link };
  }

  async files(ui: Ui, signal?: AbortSignal, as?: Identity): Promise<FileAccess> {
    const address = this.filesAddress();
    const { subsystem, link } = await this.connect(address.subsystem, ui, signal, as);
    if (!subsystem.files) throw this.noFiles();
    return {
      provider: withArchives(subsystem.files),
      service: link.service,
      publish: (change) => this.host.publish(address, change),
    };
  }

  remote(ui?: Ui, as?: Identity): Remote {
    return createRemote(this.connection, (signal) => this.files(ui ?? this.host.ui, signal, as));
  }

  /** One subsystem with those that share its link, or all. */
  async disconnect(configurationId?: string): Promise<void> {
    const chosen = [...this.ready].filter(([id]) => configurationId === undefined || id === configurationId);
    const links = new Set(chosen.map(([, { link }]) => link));
    if (this.root && links.has(this.root.link)) this.root.files.disconnect();
    await Promise.allSettled([...links].map((link) => link.disconnect()));
  }

  /** Drops what a plug-in's ended code had made. */
  forget(pluginId: string): void {
    const gone = [...this.ready].filter(([, made]) => made.pluginId === pluginId);
    for (const [id, { link, managerId }] of gone) {
      this.ready.delete(id);
      this.subsystems.delete(id);
      if (managerId !== undefined && this.services.delete(managerId)) link.disconnect().catch(() => {});
    }
    if (gone.length > 0) this.host.linksChanged(this);
  }

  private async rootFiles(link: Link): Promise<RootFiles> {
    const { RootFiles } = await import('../sudo/root-files');
    const { connection, host } = this;
    if (!canSpawn(link.service) || !host.explorer.mayHaveSudo(connection.id))
      throw new YonderError('unsupported', `${printable(connection.name)} is not a kind of host that has sudo.`);
    if (this.root?.link !== link) {
      const { caseSensitive } = host.explorer.systemTypeOf(connection.id);
      this.root = { files: new RootFiles(link.service, connection, caseSensitive), link };
    }
    return this.root.files;
  }

  private noFiles(): YonderError {
    const { name } = this.host.explorer.systemTypeOf(this.connection.id);
    const message = `${printable(this.connection.name)} has no files to show: no plug-in serves the system type ${quoted(name)}.`;
    return new YonderError('unsupported', message);
  }

  filesAddress(): SubsystemAddress {
    const address = this.host.explorer.filesOf(this.connection.id);
    if (!address) throw this.noFiles();
    return address;
  }

  private withSettings(): ConnectionInfo {
    const { connection, host } = this;
    const type = host.explorer.systemTypeOf(connection.id);
    return type.settings ? { ...connection, settings: settingsInForce(type, connection.settings) } : connection;
  }

  private linkFor(manager: ConnectorServiceManager, pluginId: string): Promise<Link> {
    return remembered(this.services, manager.id, async () => {
      const context = this.host.serviceContext(this.connection, pluginId);
      const service = await manager.createService(this.withSettings(), this.remote(), context);
      return new Link(service, () => this.host.linksChanged(this));
    });
  }

  private async create(id: string): Promise<OpenSubsystem> {
    const { host, connection } = this;
    const declaration = host.explorer.configurationsOf(connection.id).find((candidate) => candidate.id === id);
    if (!declaration?.class) {
      throw new YonderError('not-found', `${printable(connection.name)} has no subsystem ${quoted(id)}.`);
    }
    const faulty = (fault: string): YonderError =>
      new YonderError('plugin', `The subsystem configuration ${quoted(id)} ${fault}.`);
    const configuration = (await host.loadClass(declaration.pluginId, declaration.class)) as SubsystemConfiguration;
    if (typeof configuration.createSubsystem !== 'function') throw faulty('has no createSubsystem');
    const manager = configuration.connectorServiceManager;
    if (!manager && this.filesAddress().subsystem === id)
      throw faulty('serves files, but has no connectorServiceManager');
    const link = manager
      ? await this.linkFor(manager, declaration.pluginId)
      : (await this.open(this.filesAddress().subsystem)).link;
    const { caseSensitive } = host.explorer.systemTypeOf(connection.id);
    const source = await configuration.createSubsystem({
      connection: this.withSettings(),
      service: link.service,
      remote: this.remote(),
      profileObjects: host.profileObjects,
      caseSensitive,
      publish: (change) => host.publish({ connection: connection.id, subsystem: id }, change),
    });
    const created = await subsystemOf(source, { connection, caseSensitive });
    if (!created) throw faulty('must create a subsystem with adapters and resolveFilterString');
    const subsystem = withArchiveNodes(created, caseSensitive);
    host.subsystemCreated(declaration, subsystem);
    this.ready.set(id, { link, pluginId: declaration.pluginId, managerId: manager?.id });
    host.linksChanged(this);
    return { subsystem, link };
  }
}
