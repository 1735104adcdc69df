import type { PropertyDescriptor, Resource } from '../../../app/api/types/resources';
import { describeEndpoint } from '../../connectors/ssh/config/addresses';
import type { Status } from './runner';
import { describeTunnel, isLoopback, kindOf, type Tunnel } from './tunnel';

/** One of the ssh config can be neither edited nor deleted here. */
export const TYPE = { saved: 'tunnel', configured: 'configured-tunnel' };

export const PROPERTIES: PropertyDescriptor[] = [
  { id: 'state', label: 'State' },
  { id: 'kind', label: 'Kind', column: true },
  { id: 'listen', label: 'Listens on', column: true },
  { id: 'target', label: 'Target', column: true },
  { id: 'source', label: 'Defined in', column: true },
  { id: 'problem', label: 'Problem' },
];

function detailOf({ listen }: Tunnel, { state, endpoint, problem }: Status): string {
  const chosen = endpoint && 'port' in listen && listen.port === 0 ? ` on ${describeEndpoint(endpoint)}` : '';
  const exposed = state === 'running' && !isLoopback(listen) ? ', open to the network' : '';
  return `${state}${chosen}${exposed}${problem ? `: ${problem}` : ''}`;
}

export function toResource(tunnel: Tunnel, status: Status): Resource {
  const { id, saved, listen, target } = tunnel;
  const { state, endpoint, problem } = status;
  return {
    absoluteName: id,
    name: saved?.data.name ?? describeTunnel(tunnel),
    type: saved ? TYPE.saved : TYPE.configured,
    hasChildren: false,
    icon: problem ? 'warning' : state === 'running' ? 'activity' : undefined,
    detail: detailOf(tunnel, status),
    attributes: {
      state,
      active: state !== 'stopped' && state !== 'failed',
      kind: kindOf(tunnel),
      listen: describeEndpoint(endpoint ?? listen),
      target: target && describeEndpoint(target),
      source: saved ? `Profile ${saved.profile}` : 'ssh config',
      problem,
    },
  };
}
