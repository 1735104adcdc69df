import { compareText, sortedByName } from '../../text/natural-order';
import { aliasOf, configHostId } from '../ids';
import { type ConfigHost, type Connection, LOCAL_CONNECTION_ID, OWN_PROFILE_ID } from '../model';
import { foldName } from '../names';
import { CONNECTION } from '../objects';
import type { ConnectionRow, ObjectIndex } from './object-index';

export const LOCAL: Connection = {
  id: LOCAL_CONNECTION_ID,
  name: 'Local',
  host: 'localhost',
  systemType: 'local',
  origin: 'local',
  profile: OWN_PROFILE_ID,
  offline: false,
};

/** Local, the hosts of the ssh config and the saved connections, each under a name of its own. */
export class ConnectionList {
  private readonly hosts: Map<string, ConfigHost>;
  private readonly hostsByFoldedName: Map<string, ConfigHost>;

  constructor(
    private readonly index: ObjectIndex,
    configHosts: ConfigHost[],
  ) {
    this.hosts = new Map(configHosts.map((host) => [host.alias, host]));
    this.hostsByFoldedName = new Map(configHosts.map((host) => [foldName(host.alias), host]));
  }

  all(): Connection[] {
    const ids = new Set([...this.index.table(CONNECTION).rows.keys(), ...[...this.hosts.keys()].map(configHostId)]);
    const others = [...ids].flatMap((id) => this.get(id) ?? []);
    return [LOCAL, ...sortedByName(others)];
  }

  get(id: string): Connection | undefined {
    if (id === LOCAL_CONNECTION_ID) return LOCAL;
    const row = this.index.table(CONNECTION).rows.get(id);
    if (row) return this.saved(row);
    const host = this.configHost(id);
    if (!host || this.savedAs(host.alias).some(({ profile }) => !profile.shared)) return undefined;
    return this.withSettings({
      id,
      name: host.alias === LOCAL.name ? `${host.alias} (ssh config)` : host.alias,
      host: host.alias,
      systemType: 'linux',
      origin: 'ssh-config',
      profile: OWN_PROFILE_ID,
    });
  }

  configHost(id: string): ConfigHost | undefined {
    return this.hosts.get(aliasOf(id) ?? '');
  }

  /** The exact name wins over one in another letter case. */
  named(name: string): Connection | undefined {
    const stems = [name, ...[...name.matchAll(/ \(/g)].map(({ index }) => name.slice(0, index))];
    const ids = stems.flatMap((stem) => [
      ...this.savedAs(stem).map(({ id }) => id),
      configHostId(stem),
      configHostId(this.hostsByFoldedName.get(foldName(stem))?.alias ?? stem),
    ]);
    const candidates = [LOCAL, ...ids.flatMap((id) => this.get(id) ?? [])];
    return (
      candidates.find((connection) => connection.name === name) ??
      candidates.find((connection) => foldName(connection.name) === foldName(name))
    );
  }

  private savedAs(name: string): ConnectionRow[] {
    return this.index.table(CONNECTION).where('name', foldName(name));
  }

  private saved(row: ConnectionRow): Connection {
    const { host, port, systemType, description, charset, settings } = row.data;
    const common = { id: row.id, name: this.distinctName(row), host, port, systemType, description, charset, settings };
    return this.withSettings({ ...common, origin: 'saved', profile: row.profile.id });
  }

  private withSettings(connection: Omit<Connection, 'offline'>): Connection {
    const { user, identityFile, transport, offline, asRoot } =
      this.index.workspace.connectionSettings[connection.id] ?? {};
    const configured = this.hosts.get(connection.host);
    return { ...connection, user, identityFile, transport, offline: offline === true, asRoot, configured };
  }

  /** What others can write never takes the name of what is the user's own. */
  private distinctName(row: ConnectionRow): string {
    const { name } = row.data;
    const { profiles } = this.index.workspace;
    const rivals = this.savedAs(name).sort(
      (a, b) =>
        Number(Boolean(a.profile.shared)) - Number(Boolean(b.profile.shared)) ||
        profiles.indexOf(a.profile) - profiles.indexOf(b.profile) ||
        compareText(a.id, b.id),
    );
    const isReserved =
      foldName(name) === foldName(LOCAL.name) || (row.profile.shared && this.hostsByFoldedName.has(foldName(name)));
    const renamed = rivals.slice(isReserved ? 0 : 1).filter(({ profile }) => profile === row.profile);
    let ahead = renamed.indexOf(row);
    if (ahead < 0) return name;
    for (let count = 1; ; count++) {
      const candidate = `${name} (${row.profile.name}${count > 1 ? ` ${count}` : ''})`;
      if (this.savedAs(candidate).length === 0 && ahead-- === 0) return candidate;
    }
  }
}
