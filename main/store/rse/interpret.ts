import { quoted } from '../../../app/text/printable';
import { charsetFor } from './charsets';
import { childrenOf, type RseNode } from './nodes';
import { readCommandSet } from './read-commands';
import type { Omission, RseCommands, RseConnection, RseFilter, RsePool, RseProfile, RseSubsystem } from './source';

/** The values of `SSH Settings` and `FTP Settings` that nobody would miss. */
const USUAL_SETTINGS = ['timeout(sec)=0', 'keepalive(sec)=300', 'passive=true', 'parser=AUTO'];

function flag({ attributes }: RseNode, key: string): boolean {
  return attributes.get(key)?.toLowerCase() === 'true';
}

function unusualSettings(service: RseNode): string[] {
  const settings = childrenOf(service, 'propertyset')
    .filter(({ name }) => /^(SSH|FTP) Settings$/.test(name))
    .flatMap(({ children }) => children.map(({ name, attributes }) => `${name}=${attributes.get('value') ?? ''}`));
  if (flag(service, 'usessl')) settings.push('useSSL=true');
  return settings.filter((setting) => !USUAL_SETTINGS.includes(setting));
}

function filtersIn(parent: RseNode): RseFilter[] {
  return childrenOf(parent, 'filter').map((node) => ({
    name: node.name,
    type: node.attributes.get('filtertype')?.replace(/^default$/, '') || undefined,
    strings: childrenOf(node, 'filterstring').flatMap(
      ({ attributes, name }) => (attributes.get('string') ?? name) || [],
    ),
    prompting: flag(node, 'promptable'),
    filters: filtersIn(node),
  }));
}

function poolOf(node: RseNode): RsePool {
  return {
    name: node.name,
    configuration: node.attributes.get('id') ?? '',
    isDefault: flag(node, 'default'),
    owner: node.attributes.get('owningparentname'),
    filters: filtersIn(node),
  };
}

/** Gives RSE's nodes their meaning. `preferences` are the pairs of `org.eclipse.rse.core.prefs`. */
export class Interpreter {
  private readonly users = new Map<string, string>();

  constructor(
    private readonly preferences: ReadonlyMap<string, string>,
    private readonly omissions: Omission[],
  ) {
    for (const pair of preferences.get('useridperkey')?.split(';') ?? []) {
      const [, key, user] = /^([^=]+)=(.+)$/.exec(pair.trim()) ?? [];
      if (key && user) this.users.set(key, user);
    }
  }

  async profile(node: RseNode): Promise<RseProfile> {
    const { name } = node;
    const connections: RseConnection[] = [];
    for (const host of childrenOf(node, 'host')) connections.push(await this.connection(host, `${name}.${host.name}`));
    const commands: RseCommands = { actions: [], compileCommands: [], fileTypes: [] };
    for (const set of childrenOf(node, 'propertyset')) {
      const reason = readCommandSet(set, commands);
      if (reason) this.omissions.push({ kind: 'setting', name: `${name}/${set.name}`, reason });
    }
    const isDefault = flag(node, 'defaultprivate');
    const listed = this.preferences.get('activeuserprofiles')?.split(';').includes(name) ?? true;
    const active = isDefault || (node.attributes.has('isactive') ? flag(node, 'isactive') : listed);
    return { name, isDefault, active, connections, commands, pools: childrenOf(node, 'filterpool').map(poolOf) };
  }

  private async connection(node: RseNode, userKey: string): Promise<RseConnection> {
    const { name, attributes } = node;
    const systemType = attributes.get('systemtype') ?? attributes.get('type');
    // Older trees have subsystems directly under the host.
    const services = [...childrenOf(node, 'connectorservice'), node];
    return {
      name,
      host: attributes.get('hostname'),
      systemType,
      description: attributes.get('description'),
      offline: flag(node, 'offline'),
      user:
        this.users.get(userKey) ??
        (this.preferences.get(`${systemType}.systemType.defaultUserId`)?.trim() || undefined),
      charset: await this.charset(node),
      subsystems: services.flatMap((service) => this.subsystems(service, name, userKey)),
    };
  }

  private subsystems(service: RseNode, connection: string, userKey: string): RseSubsystem[] {
    // RSE writes 0 or -1 for the usual port.
    const written = service.attributes.get('port')?.replace(/^(0|-1)$/, '') ?? '';
    const port = /^\d+$/.test(written) && Number(written) <= 65535 ? Number(written) || undefined : undefined;
    if (written !== '' && port === undefined) {
      const reason = `${quoted(written)} is not a port, so the usual one is used.`;
      this.omissions.push({ kind: 'setting', name: `${connection}/port`, reason });
    }
    for (const setting of unusualSettings(service)) {
      this.omissions.push({ kind: 'setting', name: `${connection}/${setting}`, reason: 'Yonder has no such setting.' });
    }
    return childrenOf(service, 'subsystem').map((node) => ({
      configuration: node.attributes.get('type') ?? '',
      port,
      user: this.users.get(`${userKey}.${node.name}`),
      references: childrenOf(node, 'filterpoolreference').map(({ name }) => name),
    }));
  }

  /** The one that the user chose, or else the one that RSE found. */
  private async charset(host: RseNode): Promise<string | undefined> {
    const set = childrenOf(host, 'propertyset').find(({ name }) => name === 'EncodingPropertySet');
    const [javaName] = ['EncodingNonRemotePropertyKey', 'EncodingRemotePropertyKey'].flatMap(
      (key) => set?.children.find(({ name }) => name === key)?.attributes.get('value') ?? [],
    );
    if (javaName === undefined || /^utf-?8$/i.test(javaName)) return undefined;
    const charset = await charsetFor(javaName);
    if (!charset) {
      const reason = `Yonder can't read file names in ${quoted(javaName)}, and uses UTF-8.`;
      this.omissions.push({ kind: 'setting', name: `${host.name}/encoding`, reason });
    }
    return charset;
  }
}
