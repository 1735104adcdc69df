import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

/** A link on loopback that can be long, stall or break. It models delay only: no loss, no bandwidth limit. */
export class Link {
  /** How many more bytes reach the client. Past that the link stalls: it stays open and carries nothing. */
  budget = Number.POSITIVE_INFINITY;
  /** The bytes that were offered to it, in both directions. */
  carried = 0;
  private trap?: { at: number; spring(): void };
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer({ noDelay: true, allowHalfOpen: true }, (client) => {
    const target = connect({ host: '127.0.0.1', port: this.targetPort, noDelay: true, allowHalfOpen: true });
    this.carry(client, target, false);
    this.carry(target, client, true);
  });

  private constructor(
    private readonly targetPort: number,
    private readonly roundTripMs: number,
  ) {}

  static async open(targetPort: number, roundTripMs = 0): Promise<Link> {
    const link = new Link(targetPort, roundTripMs);
    await once(link.server.listen(0, '127.0.0.1'), 'listening');
    return link;
  }

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  /** Drops the open connections. New ones work. */
  cut(): void {
    for (const socket of this.sockets) socket.destroy();
    this.budget = Number.POSITIVE_INFINITY;
  }

  /** Calls `spring` once, as soon as so many more bytes are offered, and before those are passed on. */
  after(bytes: number, spring: () => void): void {
    this.trap = { at: this.carried + bytes, spring };
  }

  close(): void {
    this.cut();
    this.server.close();
  }

  private carry(from: Socket, to: Socket, metered: boolean): void {
    // Timers of one duration fire in the order they were set.
    const later = (step: () => void): unknown => (this.roundTripMs ? setTimeout(step, this.roundTripMs / 2) : step());
    this.sockets.add(from);
    from.on('data', (chunk) => {
      this.carried += chunk.length;
      const { trap } = this;
      if (trap && this.carried >= trap.at) {
        this.trap = undefined;
        trap.spring();
      }
      if (metered) this.budget -= chunk.length;
      if (this.budget >= 0) later(() => to.writable && to.write(chunk));
    });
    from.on('end', () => later(() => to.end()));
    from.on('error', () => to.destroy());
    from.on('close', () => this.sockets.delete(from));
  }
}
