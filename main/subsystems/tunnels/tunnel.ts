import { describeEndpoint, type Endpoint, type Forward } from '../../connectors/ssh/config/addresses';
import type { HostSettings } from '../../connectors/ssh/config/host-settings';
import type { SavedTunnel } from './saved';

export interface Tunnel extends Forward {
  /** Its absolute name. */
  id: string;
  /** Where it listens: on this machine, or on the host. The other side reaches the target. */
  side: 'local' | 'remote';
  /** What it was made from, unless that is the ssh config. */
  saved?: { id: string; profile: string; data: SavedTunnel };
}

export function isLoopback(endpoint: Endpoint): boolean {
  return 'path' in endpoint || /^(localhost|127(\.\d+){3}|::1)$/i.test(endpoint.host ?? 'localhost');
}

export function kindOf({ side, target }: Tunnel): string {
  if (target) return side === 'local' ? 'Local' : 'Remote';
  return side === 'local' ? 'SOCKS' : 'Remote SOCKS';
}

/** As in `Local localhost:8080 → db:5432`. */
export function describeTunnel(tunnel: Tunnel): string {
  const { listen, target } = tunnel;
  return `${kindOf(tunnel)} ${describeEndpoint(listen)}${target ? ` → ${describeEndpoint(target)}` : ''}`;
}

export function configuredTunnels({ forwards, gatewayPorts }: HostSettings): Tunnel[] {
  const make = (side: Tunnel['side'], { listen, target }: Forward): Tunnel => {
    const open = gatewayPorts && side === 'local' && 'port' in listen && listen.host === undefined;
    const tunnel = { id: '', side, listen: open ? { ...listen, host: '*' } : listen, target };
    return { ...tunnel, id: `config:${describeTunnel(tunnel)}` };
  };
  return [
    ...[...forwards.local, ...forwards.dynamic].map((forward) => make('local', forward)),
    ...forwards.remote.map((forward) => make('remote', forward)),
  ];
}

export function savedTunnel(saved: NonNullable<Tunnel['saved']>): Tunnel {
  const { kind, address, port, targetHost, targetPort = 0 } = saved.data;
  return {
    id: `saved:${saved.id}`,
    side: kind === 'remote' ? 'remote' : 'local',
    listen: { host: address, port },
    target: kind === 'socks' ? undefined : { host: targetHost, port: targetPort },
    saved,
  };
}
