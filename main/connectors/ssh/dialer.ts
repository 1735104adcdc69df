import type { ConnectionInfo } from '../../../app/api/types/connectors';
import { messageOf, throwIfAborted, YonderError } from '../../../app/errors';
import { printable } from '../../../app/text/printable';
import type { Attempt } from './attempt';
import type { SshConfig } from './config';
import type { HostSettings } from './config/host-settings';
import { findSystemClient, reasonForSystemClient } from './system/client';
import { openSystemLink } from './system/master';
import { stepsOf, type Trace } from './trace';
import { addressOf } from './transport/failures';
import type { Link } from './transport/link';
import { followRoute, planRoute } from './transport/route';

/** To ignore one of these would connect where ssh does not. */
const SAFEGUARDS = ['RevokedHostKeys', 'RefuseConnection'];

type Caller = Omit<Attempt, 'report' | 'handOver'>;

function describeConfig(route: HostSettings[]): string {
  const { sources, user } = route.at(-1) as HostSettings;
  const files = sources.slice(0, 10).join(', ') + (sources.length > 10 ? ` and ${sources.length - 10} more` : '');
  // A ProxyCommand is not quoted, as it may hold a token.
  const proxy = route[0]?.proxyCommand ? ['a ProxyCommand'] : [];
  const hops = [...proxy, ...route.map(addressOf)].join(', then ');
  return printable(
    `${files ? `Read ${files}.` : 'There is no ssh config.'} The user is ${user}. The route is ${hops}.`,
  );
}

/** Opens links along one route, with the transport that it takes. */
export class Dialer {
  /** Set once it is known that the route takes the system's client. */
  private systemReason?: string;

  private constructor(
    private readonly connection: ConnectionInfo,
    private readonly config: SshConfig,
    private readonly route: HostSettings[],
  ) {}

  static async plan(connection: ConnectionInfo, config: SshConfig, signal: AbortSignal, trace: Trace): Promise<Dialer> {
    trace.expect(['Config', 'Transport']);
    const route = await planRoute(config, await config.resolve(connection, { signal }), signal);
    trace.step('Config', 'ok', describeConfig(route));
    return new Dialer(connection, config, route);
  }

  async open(caller: Caller, trace: Trace): Promise<Link> {
    const { connection, route } = this;
    const attempt: Attempt = { ...caller, report: trace.step, handOver: (reason) => this.handOver(reason, caller) };
    const announce = (detail: string): void => {
      trace.step('Transport', 'ok', detail);
      trace.expect(stepsOf(route));
    };
    if (connection.transport === 'system') this.systemReason = 'The connection is set to use it.';
    try {
      if (!this.systemReason) {
        announce(`The built-in client.${await this.checkConfig(attempt)}`);
        return await followRoute(route, attempt);
      }
    } catch (error) {
      // Only `handOver` leads on, and it is never called once a host key has been refused.
      if (!this.systemReason) throw error;
    }
    throwIfAborted(caller.signal);
    announce(`The system's client, ${await findSystemClient(caller.signal)}. ${this.systemReason}`);
    return openSystemLink(connection, route, this.config.file, attempt);
  }

  /** Gives a remark on what the built-in client will leave out. */
  private async checkConfig({ handOver, signal }: Attempt): Promise<string> {
    const reason = reasonForSystemClient(this.route);
    if (!reason) return '';
    await handOver(reason);
    const safeguard = this.route.flatMap(({ openSshOnly }) => openSshOnly).find((name) => SAFEGUARDS.includes(name));
    const obstacle = await findSystemClient(signal).then(() => 'The connection is set not to use it.', messageOf);
    if (!safeguard) return ` ${reason} That is best left to the system's client. ${obstacle}`;
    const message = `The ssh config uses ${safeguard}, which only the system's client can honour. ${obstacle}`;
    throw new YonderError('unsupported', message);
  }

  private async handOver(reason: string, { signal }: Caller): Promise<void> {
    if (this.connection.transport === 'builtin') return;
    if (!(await findSystemClient(signal).catch(() => undefined))) return;
    this.systemReason = reason;
    throw new YonderError('unsupported', reason);
  }
}
