import { BlockList, isIP } from 'node:net';
import { networkInterfaces } from 'node:os';
import { quoted } from '../../../../app/text/printable';
import { BadLine } from './lines';

export interface Criterion {
  name: string;
  negated: boolean;
  value: string;
}

/** A Host or Match line; with neither `hosts` nor `criteria` it could not be read, and never holds. */
export interface Condition {
  hosts?: string[];
  criteria?: Criterion[];
  /** The condition under which the file was included. */
  parent?: Condition;
}

const BARE = ['all', 'canonical', 'final'];
const WITH_VALUE = ['exec', 'host', 'localnetwork', 'localuser', 'originalhost', 'tagged', 'user'];

export function parseCriteria(words: string[]): Criterion[] {
  const left = [...words];
  const criteria: Criterion[] = [];
  for (let word = left.shift(); word !== undefined; word = left.shift()) {
    const [, not, spelled = '', attached] = /^(!?)([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
    const name = spelled.toLowerCase();
    if (!BARE.includes(name) && !WITH_VALUE.includes(name)) {
      throw new BadLine(`Match ${quoted(spelled)} is not supported, so its block is left out`);
    }
    const value = BARE.includes(name) ? '' : (attached ?? left.shift());
    if (value === undefined) throw new BadLine(`Match ${name} needs a value`);
    if (name === 'localnetwork') parseNetworks(value);
    criteria.push({ name, negated: not === '!', value });
  }
  if (criteria.length === 0) throw new BadLine('Match needs a condition');
  return criteria;
}

function parseNetworks(list: string): BlockList {
  const networks = new BlockList();
  for (const network of list.split(',')) {
    const [address = '', bits] = network.split('/');
    const [family, allBits] = isIP(address) === 6 ? (['ipv6', 128] as const) : (['ipv4', 32] as const);
    try {
      networks.addSubnet(address, Number(bits ?? allBits), family);
    } catch {
      throw new BadLine(`${quoted(network)} is not a network such as 10.0.0.0/8`);
    }
  }
  return networks;
}

export function isOnNetwork(list: string): boolean {
  const networks = parseNetworks(list);
  return Object.values(networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .some(({ address }) => networks.check(address, isIP(address) === 6 ? 'ipv6' : 'ipv4'));
}
