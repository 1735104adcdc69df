import type { Client, ClientChannel, NegotiatedAlgorithms } from 'ssh2';
import utils from 'ssh2/lib/protocol/utils.js';

type Dimensions = [rows: number, columns: number, height: number, width: number];

/** Every private part of ssh2 1.17 that is used. The tests against real servers cover each. */
interface ClientInternals {
  _agentFwdEnabled: boolean;
  _callbacks: (() => void)[];
  _chanMgr: { add(onOpen: (error: Error | undefined, channel: Channel) => void): number };
  _protocol: {
    _authsQueue: string[];
    _cipher: { encrypt(packet: Buffer): void };
    _debug: unknown;
    _handlers: object;
    _kex: { sessionID: Buffer; negotiated: NegotiatedAlgorithms };
    _onPayload(payload: Buffer): void;
    _packetRW: { write: { allocStart: number; alloc(size: number): Buffer; finalize(packet: Buffer): unknown } };
    channelWindowAdjust(channel: number, bytes: number): void;
    exec(channel: number, command: string, wantReply: boolean): void;
    openssh_agentForward(channel: number, wantReply: boolean): void;
    ping(): void;
    pty(channel: number, ...size: [...Dimensions, term: string, modes: null, wantReply: boolean]): void;
    session(channel: number, window: number, packetSize: number): void;
    shell(channel: number, wantReply: boolean): void;
    signal(channel: number, name: string): void;
    subsystem(channel: number, name: string, wantReply: boolean): void;
    windowChange(channel: number, ...size: Dimensions): void;
  };
}

export interface Channel extends ClientChannel {
  incoming: { window: number };
  outgoing: { id: number; state: 'open' | 'eof' | 'closing' | 'closed' };
  _callbacks: ((failed: unknown) => void)[];
}

export function internalsOf(client: Client): ClientInternals {
  return client as unknown as ClientInternals;
}

export function sendPayload(client: Client, payload: Buffer): void {
  const protocol = internalsOf(client)._protocol;
  const writer = protocol._packetRW.write;
  const packet = writer.alloc(payload.length);
  packet.set(payload, writer.allocStart);
  utils.sendPacket(protocol, writer.finalize(packet));
}
