import type { Duplex } from 'node:stream';
import { abortable, onAbort } from '../../../../app/abort';
import { throwIfAborted, YonderError } from '../../../../app/errors';
import { printable } from '../../../../app/text/printable';
import { type Attempt, NO_QUESTIONS } from '../attempt';
import type { SshConfig } from '../config';
import type { HostSettings } from '../config/host-settings';
import { HostKeyCheck } from '../host-keys/host-key-check';
import { stepAt } from '../trace';
import { connectSeconds, establish } from './establish';
import { timedOut } from './failures';
import { type Link, toMilliseconds } from './link';
import { openProxyCommand, openSocket } from './sockets';

const MAX_JUMPS = 16;

/** The hosts to log in to, in order, ending with `target`. Only the first uses a proxy of its own config, as in ssh. */
export async function planRoute(config: SshConfig, target: HostSettings, signal: AbortSignal): Promise<HostSettings[]> {
  const route = [target];
  let first = target;
  for (let hop = first.jumps.at(-1); hop; hop = first.jumps.at(-1)) {
    first = await config.resolve({ ...hop, jumps: first.jumps.slice(0, -1) }, { signal });
    route.unshift(first);
    if (route.length > MAX_JUMPS + 1) {
      const message = `The jump hosts of ${printable(target.alias)} form a loop at ${printable(first.alias)}, or are more than ${MAX_JUMPS}. Give the first of them "ProxyJump none".`;
      throw new YonderError('invalid', message);
    }
  }
  return route;
}

async function openTunnel(jump: Link, host: HostSettings, signal: AbortSignal): Promise<Duplex> {
  const seconds = connectSeconds(host);
  const timer = setTimeout(() => jump.close(timedOut(host, seconds)), toMilliseconds(seconds));
  return abortable(jump.openStream({ host: host.hostName, port: host.port }), signal).finally(() =>
    clearTimeout(timer),
  );
}

/** Logs in along the route. The last link owns the others: they end together. */
export async function followRoute(route: HostSettings[], attempt: Attempt): Promise<Link> {
  let previous: Link | undefined;
  const hops = route.map((host) => ({ host, check: new HostKeyCheck(host) }));
  const certified = hops.find(({ check }) => check.authority)?.host;
  if (certified) await attempt.handOver(`A certificate authority vouches for ${printable(certified.alias)}.`);
  for (const [hop, { host, check }] of hops.entries()) {
    const jump = previous;
    const name = host === route.at(-1) ? attempt.name : printable(host.alias);
    try {
      throwIfAborted(attempt.signal);
      const direct = (): Duplex => (host.proxyCommand ? openProxyCommand(host.proxyCommand, name) : openSocket(host));
      const socket = jump ? await openTunnel(jump, host, attempt.signal) : direct();
      previous = await establish(host, check, socket, {
        ...attempt,
        name,
        ui: host.batchMode ? NO_QUESTIONS : attempt.ui,
        report: (step, ...result) => attempt.report(stepAt(route, hop, step), ...result),
      });
    } catch (error) {
      jump?.close();
      throw error;
    }
    onAbort(previous.ended, () => jump?.close());
  }
  return previous as Link;
}
