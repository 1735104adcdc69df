import { arch, platform } from 'node:os';
import type { ConnectionInfo, ServiceContext } from '../../app/api/types/connectors';
import type { ResourceChange } from '../../app/api/types/resources';
import type { ProfileObjects } from '../../app/api/types/shared-objects';
import type { Subsystem } from '../../app/api/types/subsystems';
import type { Ui } from '../../app/api/types/ui';
import type { Events } from '../../app/contract/messages';
import { Emitter } from '../../app/emitter';
import { messageOf, YonderError } from '../../app/errors';
import type { ConfigurationDeclaration } from '../../app/manifest/model';
import { Editor } from '../../app/profiles/editor';
import type { Connection, Workspace } from '../../app/profiles/model';
import { SharedObjectFactory } from '../../app/profiles/shared-object-factory';
import { Explorer } from '../../app/tree/explorer';
import type { SubsystemAddress } from '../../app/tree/nodes';
import type { HostState } from '../../app/tree/state';
import { SshConfig } from '../connectors/ssh/config';
import { sshServiceManager } from '../connectors/ssh/manager';
import type { SecretStore, SshEnvironment } from '../connectors/ssh/secrets';
import type { Desktop } from '../desktop/desktop';
import { pluginsFolder, recoverPlugins } from '../plugin-repositories/shelf';
import type { BuiltinPlugin } from '../plugins/builtin';
import { PluginRegistry } from '../plugins/registry';
import { createProfileObjects, pendingApprovals } from '../store/profile-objects';
import { SharedProfiles } from '../store/shared-profiles';
import { Store } from '../store/store';
import { commandsSubsystemPlugin } from '../subsystems/commands';
import { filesPlugin } from '../subsystems/files';
import { tunnelsPlugin } from '../subsystems/tunnels';
import { TransferQueue } from '../transfers/queue';
import { type Client, UNATTENDED } from './client';
import { describeSubsystem } from './describe';
import { distPath } from './folders';
import type { FileAccess } from './remote';
import { serviceContext } from './service-context';
import { Session, type SessionHost } from './session';

export interface HostOptions {
  dataFolder: string;
  /** In place of `~/.ssh/config`. */
  sshConfig?: string;
  /** More plug-in folders, for this run. */
  plugins?: string[];
  /** What a window shows first. */
  location?: string;
  secrets?: SecretStore;
  /** The plug-ins of Yonder's own actions. */
  builtins: BuiltinPlugin[];
  /** What only a desktop can do. */
  desktop?: Desktop;
  quit?(): void;
  trash?(nativePath: string): Promise<void>;
  openExternally?(nativePath: string): Promise<void>;
  /** What plug-ins print. */
  onOutput?(stream: 'stdout' | 'stderr', text: string): void;
}

function infoOf({
  id,
  name,
  host,
  port,
  user,
  identityFile,
  systemType,
  charset,
  transport,
  settings,
}: Connection): ConnectionInfo {
  return { id, name, host, port, user, identityFile, systemType, charset, transport, settings };
}

/** A link can stay up through any other change to its connection. */
function reachesSameHost(a: ConnectionInfo, b: ConnectionInfo): boolean {
  return JSON.stringify({ ...a, name: '' }) === JSON.stringify({ ...b, name: '' });
}

/** Holds the one state that every view is computed from, and the parts that change it. It knows nothing of Electron. */
export class Host implements SessionHost {
  readonly stateChanged = new Emitter<Partial<HostState>>();
  readonly resourcesChanged = new Emitter<Events['changed']>();
  /** Each is awaited as the host closes, while the links are still up. */
  readonly closers = new Set<() => Promise<void>>();
  readonly ssh: SshEnvironment;
  readonly plugins: PluginRegistry;
  readonly sharedObjects = SharedObjectFactory.getDefault();
  readonly profileObjects: ProfileObjects;
  readonly sharing: SharedProfiles;
  explorer: Explorer;
  /** The one who asked last. */
  client?: Client;
  private readonly sessions = new Map<string, Session>();
  private configProblems: string[] = [];
  private sharedObjectProblems: string[] = [];
  private loadingPlugins = Promise.resolve();
  private pluginSettings = '';
  private stopWatchingConfig?: () => void;

  private constructor(
    readonly options: HostOptions,
    readonly store: Store,
    readonly transfers: TransferQueue,
  ) {
    this.ssh = { config: new SshConfig(options.sshConfig), secrets: options.secrets };
    const manager = sshServiceManager(this.ssh);
    this.plugins = new PluginRegistry({
      builtins: [
        ...options.builtins,
        filesPlugin(manager),
        commandsSubsystemPlugin(options.dataFolder),
        tunnelsPlugin(manager),
      ],
      bundledFolder: distPath('plugins'),
      userFolder: pluginsFolder(options.dataFolder),
      workerFile: distPath('plugin-worker.js'),
      onOutput: (_pluginId, stream, text) => options.onOutput?.(stream, text),
    });
    this.profileObjects = createProfileObjects(store, this.sharedObjects);
    this.sharing = new SharedProfiles(store, {
      filesOf: async (connection, interactive) => {
        const address = this.explorer.filesOf(connection);
        if (!interactive && !(address && this.explorer.linkOf(address).status === 'connected')) return undefined;
        // Files that root wrote there would lock the team out.
        return (await this.session(connection).files(interactive ? this.ui : UNATTENDED, undefined, 'user')).provider;
      },
    });
    this.explorer = new Explorer({
      catalog: this.plugins.catalog,
      workspace: store.workspace,
      configHosts: [],
      adHocConnections: [],
      links: {},
      descriptions: {},
      sharing: {},
      pendingApprovals: [],
      problems: store.problems,
      systemProperties: { 'os.name': platform(), 'os.arch': arch() },
    });
    store.onChange(() => this.followStore());
    this.plugins.onChange(() => this.followCatalog());
    this.plugins.onStopped((pluginId) => this.forgetCode(pluginId));
    this.sharing.onStatus(() => this.update({ sharing: { ...this.sharing.status } }));
  }

  /** Reads the store, the ssh config and the manifests. Connects to nothing. */
  static async start(options: HostOptions): Promise<Host> {
    const { dataFolder } = options;
    const [store, transfers] = await Promise.all([
      Store.open(dataFolder),
      TransferQueue.open({ dataFolder, reach: (id, asking) => host.reach(id, asking), ui: () => host.ui }),
      recoverPlugins(dataFolder),
    ]);
    const host: Host = new Host(options, store, transfers);
    await Promise.all([host.readSshConfig(), host.loadPlugins()]);
    return host;
  }

  /** For a host that stays: takes the saved transfers, and follows the ssh config, other processes and shared profiles. */
  watch(): void {
    void this.transfers.restoreSaved();
    this.store.watch();
    this.sharing.start();
    this.stopWatchingConfig = this.ssh.config.watch(() => void this.readSshConfig());
  }

  async close(): Promise<void> {
    this.stopWatchingConfig?.();
    await Promise.all([this.sharing.stop(), this.transfers.close(), ...[...this.closers].map((close) => close())]);
    await Promise.all([...this.sessions.values()].map((session) => session.disconnect()));
    await Promise.all([this.plugins.dispose(), this.store.close()]);
  }

  get ui(): Ui {
    return this.client?.ui ?? UNATTENDED;
  }

  connection(id: string): Connection {
    const connection = this.explorer.connection(id);
    if (!connection) throw new YonderError('not-found', 'That connection no longer exists.');
    return connection;
  }

  session(connectionId: string): Session {
    const session = this.sessions.get(connectionId) ?? new Session(infoOf(this.connection(connectionId)), this);
    this.sessions.set(connectionId, session);
    return session;
  }

  /** A connection's files, connected. */
  readonly reach = async (
    connectionId: string,
    { ui, signal }: { ui: Ui; signal?: AbortSignal },
  ): Promise<FileAccess> => this.session(connectionId).files(ui, signal);

  /** For the `systemProperty` tests of manifests. */
  setSystemProperty(name: string, value: string): void {
    this.update({ systemProperties: { ...this.explorer.state.systemProperties, [name]: value } });
  }

  /** For this run. Undefined leaves it to the connection's saved option. */
  switchRoot(connectionId: string, on: boolean | undefined): void {
    const { [connectionId]: _, ...others } = this.explorer.state.rootSwitches ?? {};
    this.update({ rootSwitches: on === undefined ? others : { ...others, [connectionId]: on } });
  }

  addAdHocConnection(connection: Connection): void {
    this.update({ adHocConnections: [...this.explorer.state.adHocConnections, connection] });
  }

  editorOf(draft: Workspace): Editor {
    const { configHosts, catalog } = this.explorer.state;
    return new Editor(draft, configHosts, catalog.configurations);
  }

  /** Changes what is stored: all of it, or nothing if `change` throws. */
  async edit<T>(change: (editor: Editor, draft: Workspace) => T): Promise<{ result: T; undo(): Promise<void> }> {
    const outcome = await this.store.update((draft) => change(this.editorOf(draft), draft));
    await this.loadingPlugins;
    return outcome;
  }

  /** As `edit`, on a copy that is thrown away. */
  rehearse<T>(change: (editor: Editor) => T): T {
    return change(this.editorOf(structuredClone(this.store.workspace)));
  }

  /** Only here are the views told to list again: after a crash, that could crash the plug-in for ever. */
  async reloadPlugins(pluginId?: string): Promise<void> {
    await this.plugins.reload(pluginId);
    for (const { id, pluginId: owner } of this.explorer.state.catalog.configurations) {
      if (owner !== (pluginId ?? owner)) continue;
      for (const connection of this.sessions.keys()) this.publish({ connection, subsystem: id });
    }
  }

  loadClass(pluginId: string, className: string): Promise<unknown> {
    return this.plugins.resolve(pluginId, className);
  }

  serviceContext(connection: ConnectionInfo, pluginId: string): ServiceContext {
    return serviceContext(this.options, connection, pluginId);
  }

  publish({ connection, subsystem }: SubsystemAddress, change?: ResourceChange): void {
    this.resourcesChanged.emit({ connection, subsystem, change });
  }

  subsystemCreated(configuration: ConfigurationDeclaration, subsystem: Subsystem): void {
    const { descriptions } = this.explorer.state;
    const description = describeSubsystem(configuration, subsystem);
    if (JSON.stringify(description) === JSON.stringify(descriptions[configuration.id])) return;
    this.update({ descriptions: { ...descriptions, [configuration.id]: description } });
  }

  linksChanged({ connection: { id } }: Session): void {
    this.update({ links: { ...this.explorer.state.links, [id]: this.sessions.get(id)?.linkStates ?? {} } });
  }

  private update(changed: Partial<HostState>): void {
    const before = this.explorer;
    this.explorer = new Explorer({ ...before.state, ...changed }, before);
    this.stateChanged.emit(changed);
    if (changed.workspace || changed.configHosts) this.followConnections();
    if (changed.workspace || changed.rootSwitches) this.followRoot(before);
  }

  /** What is listed was seen by another user. */
  private followRoot(before: Explorer): void {
    for (const id of this.sessions.keys()) {
      const address = before.browsesAsRoot(id) !== this.explorer.browsesAsRoot(id) && this.explorer.filesOf(id);
      if (address) this.publish(address);
    }
  }

  private followConnections(): void {
    for (const [id, session] of this.sessions) {
      const connection = this.explorer.connection(id);
      if (connection && reachesSameHost(infoOf(connection), session.connection)) {
        session.connection.name = connection.name;
        if (connection.offline) void session.disconnect();
      } else {
        this.sessions.delete(id);
        if (this.explorer.state.rootSwitches?.[id]) this.switchRoot(id, undefined);
        this.linksChanged(session);
        void session.disconnect();
      }
    }
  }

  private followStore(): void {
    const { workspace } = this.store;
    this.update({
      workspace,
      pendingApprovals: pendingApprovals(workspace, this.sharedObjects),
      problems: this.problems(),
    });
    void this.loadPlugins();
  }

  private followCatalog(): void {
    const { catalog } = this.plugins;
    const clashes = this.sharedObjects.setContributions(catalog.sharedObjects, (id, name) => this.loadClass(id, name));
    const descriptions = Object.entries(this.explorer.state.descriptions).filter(([id]) =>
      catalog.configurations.some((configuration) => configuration.id === id),
    );
    this.sharedObjectProblems = clashes;
    this.update({
      catalog,
      descriptions: Object.fromEntries(descriptions),
      pendingApprovals: pendingApprovals(this.store.workspace, this.sharedObjects),
      problems: this.problems(),
    });
  }

  private forgetCode(pluginId: string): void {
    for (const session of this.sessions.values()) session.forget(pluginId);
  }

  private problems(): string[] {
    return [...this.store.problems, ...this.configProblems, ...this.sharedObjectProblems];
  }

  private loadPlugins(): Promise<void> {
    const { disabledPlugins: disabled, pluginFolders } = this.store.workspace.preferences;
    const settings = { folders: [...pluginFolders, ...(this.options.plugins ?? [])], disabled };
    if (JSON.stringify(settings) !== this.pluginSettings) {
      this.pluginSettings = JSON.stringify(settings);
      this.loadingPlugins = this.loadingPlugins.then(() => this.plugins.load(settings));
    }
    return this.loadingPlugins;
  }

  private async readSshConfig(): Promise<void> {
    const { hosts, problems } = await this.ssh.config
      .listHosts()
      .catch((error: unknown) => ({ hosts: this.explorer.state.configHosts, problems: [messageOf(error)] }));
    this.configProblems = problems;
    this.update({ configHosts: hosts, problems: this.problems() });
  }
}
