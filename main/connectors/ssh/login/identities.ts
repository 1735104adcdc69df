import { messageOf, throwIfAborted, YonderError } from '../../../../app/errors';
import { printable } from '../../../../app/text/printable';
import type { HostSettings } from '../config/host-settings';
import { Agent } from '../keys/agent';
import { isCertificate, plainKey } from '../keys/certificates';
import { parseKeyFile } from '../keys/key-file';
import type { KeyFile } from '../keys/private-key';
import { defaultKeyFiles, readLocalText } from '../local-files';

const AGENT_PATIENCE_MS = 20_000;

export interface AgentIdentity {
  /** A key or a certificate, as it is shown to the server. */
  offer: Buffer;
  agent: Agent;
  /** The same key as the agent lists it. */
  listed: Buffer;
}

export interface FileIdentity {
  /** Unknown for an encrypted PEM key that has no `.pub` beside it. */
  offer?: Buffer;
  path: string;
  file: KeyFile;
}

export type Identity = AgentIdentity | FileIdentity;

/** Takes a sentence about something that was passed over, for the error if nothing else works. */
type Note = (sentence: string) => void;

export function unusableKey(path: string, error: unknown): string {
  return `The key ${printable(path)} cannot be used. ${messageOf(error)}`;
}

function readKeyFile(path: string): KeyFile | undefined {
  const text = readLocalText(path, 1);
  return text === undefined ? undefined : parseKeyFile(text);
}

function readPublicKey(path: string): Buffer | undefined {
  try {
    return readKeyFile(path)?.publicKey;
  } catch {
    return undefined;
  }
}

async function listAgentKeys(addresses: string[], signal: AbortSignal, note: Note): Promise<AgentIdentity[]> {
  const lists = addresses.map(async (address) => {
    const agent = new Agent(address);
    const patience = new AbortController();
    const giveUp = (): void => patience.abort();
    const timer = setTimeout(giveUp, AGENT_PATIENCE_MS);
    signal.addEventListener('abort', giveUp);
    try {
      throwIfAborted(signal);
      return (await agent.listKeys(patience.signal)).map((listed) => ({ offer: listed, agent, listed }));
    } catch {
      // Several addresses are only guesses.
      if (addresses.length === 1) note(`The agent at ${printable(address)} does not answer.`);
      return [];
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', giveUp);
    }
  });
  return (await Promise.all(lists)).flat();
}

async function loadFile(path: string): Promise<FileIdentity | undefined> {
  const beside = readPublicKey(`${path}.pub`);
  const file = readKeyFile(path) ?? (beside && { encrypted: false });
  if (!file) return undefined;
  const offer = file.publicKey ?? (file.encrypted ? undefined : (await file.unlock?.(''))?.publicKey) ?? beside;
  return { path, file, offer };
}

/**
 * The keys to offer, each once: the configured ones, then the agent's, or else the agent's and then the default ones.
 * An agent signs in place of a locked file, and a certificate goes before its key.
 */
export async function findIdentities(host: HostSettings, signal: AbortSignal, note: Note): Promise<Identity[]> {
  const inAgents = await listAgentKeys(host.agents, signal, note);
  const configured = host.identityFiles.length > 0;
  const paths = configured ? host.identityFiles : defaultKeyFiles();
  const fromFiles: Identity[] = [];
  for (const path of paths) {
    try {
      const identity = await loadFile(path);
      if (!identity) {
        if (configured) note(`The key ${printable(path)} does not exist.`);
        continue;
      }
      const { offer, file } = identity;
      const copies = inAgents.filter(({ listed }) => offer && plainKey(listed).equals(plainKey(offer)));
      const signsUnaided = file.unlock && !file.encrypted;
      if (signsUnaided || (copies.length === 0 && (file.unlock || file.needsOpenSsh))) fromFiles.push(identity);
      else if (copies.length === 0)
        throw new YonderError('unsupported', 'Only an agent can sign for it, and none has it.');
      fromFiles.push(...copies);
    } catch (error) {
      note(unusableKey(path, error));
    }
  }

  const certificateFiles = [...host.certificateFiles, ...paths.map((path) => `${path.replace(/\.pub$/, '')}-cert.pub`)];
  const certificates = certificateFiles.flatMap((path) => readPublicKey(path) ?? []).filter(isCertificate);
  const others = host.identitiesOnly ? [] : inAgents;
  const all = (configured ? [...fromFiles, ...others] : [...others, ...fromFiles]).flatMap((identity) => [
    ...certificates.filter((one) => identity.offer?.equals(plainKey(one))).map((offer) => ({ ...identity, offer })),
    identity,
  ]);
  return all.filter(({ offer }, index) => !offer || all.findIndex((other) => other.offer?.equals(offer)) === index);
}
