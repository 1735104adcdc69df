import { quoted } from '../../../../app/text/printable';
import { type Forward, parseEndpoint, parseJumps, parsePort } from './addresses';
import { BadLine, splitArguments } from './lines';

/** What the config says about a host, before tokens are expanded and defaults filled in. */
export type Options = { [Name in keyof typeof PARSERS]?: ReturnType<(typeof PARSERS)[Name]> } & {
  /** Every ProxyCommand and ProxyJump, in order, as they compete. */
  proxies?: ProxyLine[];
} & { [Name in (typeof OPENSSH_ONLY)[number]]?: boolean };

/** Keywords that only the system's client can honour. Each option says whether one is turned on. */
export const OPENSSH_ONLY = [
  'BindInterface',
  'CanonicalizeHostname',
  'GSSAPIKeyExchange',
  'HostbasedAuthentication',
  'KnownHostsCommand',
  'PKCS11Provider',
  'ProxyUseFdpass',
  'RefuseConnection',
  'RevokedHostKeys',
  'VerifyHostKeyDNS',
] as const;

/** Without a value, it is `none`. */
interface ProxyLine {
  keyword: 'proxycommand' | 'proxyjump';
  value?: string;
}

type Parser<T> = (words: string[]) => T;

function one([word, extra]: string[]): string {
  if (!word) throw new BadLine('the value is missing');
  if (extra !== undefined) throw new BadLine(`${quoted(extra)} is one value too many; quote a value that has spaces`);
  return word;
}

function several(words: string[]): string[] {
  if (words.length === 0 || words.includes('')) throw new BadLine('the value is missing');
  return words;
}

function choice<const T>(values: Record<string, T>): Parser<T> {
  return (words) => {
    const found = Object.entries(values).find(([name]) => name === one(words).toLowerCase());
    if (!found) throw new BadLine(`${quoted(one(words))} is none of ${Object.keys(values).join(', ')}`);
    return found[1];
  };
}

const FLAGS = { yes: true, no: false, true: true, false: false };
const flag = choice<boolean>(FLAGS);

function count(words: string[]): number {
  if (!/^\+?\d{1,9}$/.test(one(words))) throw new BadLine(`${quoted(one(words))} is not a whole number`);
  return Number(one(words));
}

const UNITS: Record<string, number> = { '': 1, s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

/** `none` leaves the option unset. */
function seconds(words: string[]): number | undefined {
  const text = one(words).toLowerCase();
  if (text === 'none') return undefined;
  if (!/^(\d{1,9}[smhdw])*\d{0,9}$/.test(text)) throw new BadLine(`${quoted(text)} is not a time such as 30 or 2m`);
  return [...text.matchAll(/(\d+)(\D?)/g)].reduce((sum, [, n, unit]) => sum + Number(n) * (UNITS[unit ?? ''] ?? 1), 0);
}

function forward(words: string[], lowestPort: number): Forward[] {
  const target = parseEndpoint(one(words.slice(1)));
  if ('port' in target && !target.host) throw new BadLine('the target must be of the form host:port');
  return [{ listen: parseEndpoint(one(words.slice(0, 1)), lowestPort), target }];
}

function socks(words: string[], lowestPort: number): Forward[] {
  return [{ listen: parseEndpoint(one(words), lowestPort) }];
}

const PARSERS = {
  addressfamily: choice({ any: 0, inet: 4, inet6: 6 }),
  batchmode: flag,
  bindaddress: one,
  certificatefile: (words): string[] => [one(words)],
  ciphers: one,
  clearallforwardings: flag,
  compression: flag,
  connecttimeout: seconds,
  dynamicforward: (words): Forward[] => socks(words, 1),
  forwardagent: (words): boolean | string => (/^(yes|no|true|false)$/i.test(one(words)) ? flag(words) : one(words)),
  gatewayports: flag,
  globalknownhostsfile: several,
  gssapiauthentication: flag,
  hashknownhosts: flag,
  hostkeyalgorithms: one,
  hostkeyalias: one,
  hostname: one,
  identitiesonly: flag,
  identityagent: one,
  identityfile: (words): string[] => [one(words)],
  ignoreunknown: one,
  kbdinteractiveauthentication: flag,
  kexalgorithms: one,
  localforward: (words): Forward[] => forward(words, 1),
  macs: one,
  nohostauthenticationforlocalhost: flag,
  numberofpasswordprompts: count,
  passwordauthentication: flag,
  port: (words): number => parsePort(one(words)),
  preferredauthentications: one,
  pubkeyauthentication: choice<boolean>({ ...FLAGS, unbound: true, 'host-bound': true }),
  remoteforward: (words): Forward[] => (words.length === 1 ? socks(words, 0) : forward(words, 0)),
  serveralivecountmax: count,
  serveraliveinterval: seconds,
  stricthostkeychecking: choice({
    yes: 'yes',
    no: 'no',
    ask: 'ask',
    'accept-new': 'accept-new',
    true: 'yes',
    false: 'no',
    off: 'no',
  }),
  tag: one,
  user: one,
  userknownhostsfile: several,
} satisfies Record<string, Parser<unknown>>;

const CUMULATIVE = new Set([
  'certificatefile',
  'identityfile',
  'dynamicforward',
  'localforward',
  'proxies',
  'remoteforward',
]);

const OLD_NAMES = new Map([
  ['challengeresponseauthentication', 'kbdinteractiveauthentication'],
  ['dsaauthentication', 'pubkeyauthentication'],
  ['identityfile2', 'identityfile'],
]);

/** Keywords of OpenSSH and its Apple, Debian and Red Hat builds that have no effect here. */
const IGNORED = new Set(
  `addkeystoagent applemultipath canonicaldomains canonicalizefallbacklocal canonicalizemaxdots
  canonicalizepermittedcnames casignaturealgorithms channeltimeout checkhostip cipher compressionlevel
  connectionattempts controlmaster controlpath controlpersist enableescapecommandline enablesshkeysign escapechar
  exitonforwardfailure fallbacktorsh fingerprinthash forkafterauthentication forwardx11 forwardx11timeout
  forwardx11trusted globalknownhostsfile2 gssapiclientidentity gssapidelegatecredentials gssapikexalgorithms
  gssapirenewalforcesrekey gssapiserveridentity gssapitrustdns hostbasedacceptedalgorithms hostbasedkeytypes ipqos
  kbdinteractivedevices keepalive localcommand loglevel logverbose obscurekeystroketiming permitlocalcommand
  permitremoteopen protocol protocolkeepalives pubkeyacceptedalgorithms pubkeyacceptedkeytypes rekeylimit
  remotecommand requesttty requiredrsasize rhostsauthentication rhostsrsaauthentication rsaauthentication
  securitykeyprovider sendenv sessiontype setenv setuptimeout smartcarddevice stdinnull streamlocalbindmask
  streamlocalbindunlink syslogfacility tcpkeepalive tunnel tunneldevice updatehostkeys usekeychain
  useprivilegedport userknownhostsfile2 useroaming usersh versionaddendum visualhostkey warnweakcrypto
  xauthlocation`.split(/\s+/),
);

function parseProxy(keyword: ProxyLine['keyword'], rest: string): ProxyLine {
  const text = keyword === 'proxyjump' ? (rest.split('#')[0] ?? '').trim() : rest;
  if (text === '') throw new BadLine('the value is missing');
  if (text.toLowerCase() === 'none') return { keyword };
  if (keyword === 'proxycommand') return { keyword, value: text };
  const jumps = one(splitArguments(text));
  parseJumps(jumps);
  return { keyword, value: jumps };
}

/** The first of either keyword wins, but `ProxyJump none` only rules out other ProxyJump lines. */
export function chosenProxy({ proxies = [] }: Options): { proxycommand?: string; proxyjump?: string } {
  const jump = proxies.find(({ keyword }) => keyword === 'proxyjump');
  const chosen = proxies.find((line) => line.keyword === 'proxycommand' || (line === jump && line.value));
  return chosen ? { [chosen.keyword]: chosen.value } : {};
}

/** What one line sets; undefined if OpenSSH has no such keyword. */
export function parseOption(keyword: string, rest: string): Options | undefined {
  if (keyword === 'proxycommand' || keyword === 'proxyjump') return { proxies: [parseProxy(keyword, rest)] };
  if (IGNORED.has(keyword)) return {};
  const foreign = OPENSSH_ONLY.find((name) => name.toLowerCase() === keyword);
  if (foreign) return { [foreign]: !/^(no|none|false)$/i.test(several(splitArguments(rest))[0] ?? '') };
  const name = OLD_NAMES.get(keyword) ?? keyword;
  if (!Object.hasOwn(PARSERS, name)) return undefined;
  return { [name]: PARSERS[name as keyof typeof PARSERS](splitArguments(rest)) };
}

/** The first value wins, but keys and forwards add up. */
export function mergeOptions(into: Options, later: Options): void {
  const target: Record<string, unknown> = into;
  for (const [name, value] of Object.entries(later)) {
    const earlier = target[name];
    if (CUMULATIVE.has(name) && Array.isArray(earlier) && Array.isArray(value)) {
      const all = new Map([...earlier, ...value].map((item) => [JSON.stringify(item), item]));
      target[name] = [...all.values()];
    } else target[name] ??= value;
  }
}
