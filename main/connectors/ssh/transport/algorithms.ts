import { getDiffieHellman } from 'node:crypto';
import type { Algorithms } from 'ssh2';
import constants from 'ssh2/lib/protocol/constants.js';
import { YonderError } from '../../../../app/errors';
import { printable } from '../../../../app/text/printable';
import type { HostSettings } from '../config/host-settings';
import { matchesList, matchesPattern } from '../config/patterns';

/** Another client may have what is missing. */
export class NothingInCommon extends YonderError {}

interface Kind {
  keyword: string;
  noun: string;
  /** How ssh2 and ssh speak of it in their errors and logs. */
  mention: RegExp;
  defaults: string[];
  supported(): string[];
}

function hasGroup1(): boolean {
  // Asking tests a prime, which takes 30 ms, and only Electron may lack it.
  if (!process.versions.electron) return true;
  try {
    return getDiffieHellman('modp2') !== undefined;
  } catch {
    return false;
  }
}

const LARGE_GROUP = /group(-exchange|1[5-8])/;

const KINDS = {
  kex: {
    keyword: 'KexAlgorithms',
    noun: 'key exchange',
    mention: /key exchange|KEX method/,
    // Under Electron a large group blocks the thread for seconds, so those come last. OpenSSH has no 15 or 17.
    defaults: [
      ...constants.DEFAULT_KEX.filter((name) => !LARGE_GROUP.test(name)),
      ...constants.DEFAULT_KEX.filter((name) => LARGE_GROUP.test(name) && !/group1[57]/.test(name)),
    ],
    supported: () => constants.SUPPORTED_KEX.filter((name) => !name.includes('group1-') || hasGroup1()),
  },
  hostKey: {
    keyword: 'HostKeyAlgorithms',
    noun: 'host key type',
    mention: /host key (format|type)/i,
    defaults: constants.DEFAULT_SERVER_HOST_KEY.filter((name) => name !== 'ssh-rsa'),
    supported: () => constants.SUPPORTED_SERVER_HOST_KEY,
  },
  cipher: {
    keyword: 'Ciphers',
    noun: 'cipher',
    mention: /cipher/,
    defaults: constants.DEFAULT_CIPHER,
    supported: () => constants.SUPPORTED_CIPHER,
  },
  mac: {
    keyword: 'MACs',
    noun: 'MAC',
    mention: /MAC/,
    defaults: constants.DEFAULT_MAC,
    supported: () => constants.SUPPORTED_MAC,
  },
} satisfies Record<string, Kind>;

/** A list of the config: `+` adds to the defaults, `-` takes from them, `^` goes before them. */
function applyAlgorithmList(setting: string, defaults: string[], supported: string[]): string[] {
  const patterns = setting.replace(/^[-+^]/, '').split(',');
  if (setting.startsWith('-')) return defaults.filter((name) => !matchesList(name, patterns));
  const named = patterns.flatMap((pattern) => supported.filter((name) => matchesPattern(name, pattern)));
  return [
    ...new Set([...(setting.startsWith('+') ? defaults : []), ...named, ...(setting.startsWith('^') ? defaults : [])]),
  ];
}

function listFor({ keyword, defaults, supported }: Kind, setting: string | undefined): string[] {
  const list = setting === undefined ? defaults : applyAlgorithmList(setting, defaults, supported());
  if (list.length > 0) return list;
  const message = `${keyword} ${printable(setting ?? '')} in the ssh config leaves nothing that the built-in client supports. It has ${supported().join(', ')}.`;
  throw new NothingInCommon('unsupported', message);
}

export function chooseAlgorithms({ algorithms, compression }: HostSettings, knownKeyTypes: string[]): Algorithms {
  const hostKeys = listFor(KINDS.hostKey, algorithms.hostKey);
  const ownOrder = algorithms.hostKey !== undefined && !/^[-+]/.test(algorithms.hostKey);
  const known = hostKeys.filter((name) => knownKeyTypes.includes(name.replace(/^rsa-sha2-\d+$/, 'ssh-rsa')));
  return {
    kex: listFor(KINDS.kex, algorithms.kex),
    serverHostKey: ownOrder ? hostKeys : [...new Set([...known, ...hostKeys])],
    cipher: listFor(KINDS.cipher, algorithms.cipher),
    hmac: listFor(KINDS.mac, algorithms.mac),
    compress: compression ? ['zlib@openssh.com', 'zlib', 'none'] : ['none', 'zlib@openssh.com', 'zlib'],
  } as Algorithms;
}

/** `complaint` is a client's "no matching …", and `offer` is the server's list of that kind. */
export function explainMismatch(name: string, complaint: string, offer: string): NothingInCommon | undefined {
  const kind = Object.values(KINDS).find(({ mention }) => mention.test(complaint));
  if (!kind || !complaint.includes('no matching')) return undefined;
  const offered = offer.split(',').filter((one) => !/^(ext-info|kex-strict)-/.test(one));
  const possible = offered.find((one) => kind.supported().includes(one));
  const advice = possible
    ? `To allow it for this host, put "${kind.keyword} +${possible}" in the ssh config.`
    : "That takes OpenSSH's client, in a version that has it, with an ssh config that allows it.";
  const list = printable(offered.join(', ').slice(0, 500));
  const message = `${name} and Yonder have no ${kind.noun} in common: it offers ${list}. ${advice}`;
  return new NothingInCommon('unsupported', message);
}
