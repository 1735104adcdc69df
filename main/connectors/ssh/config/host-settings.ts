import { join } from 'node:path';
import { expandHome, localUser, systemSshFolder, userSshFolder } from '../local-files';
import { type Destination, type Endpoint, type Forward, parseJumps } from './addresses';
import type { Evaluation } from './evaluate';
import { chosenProxy, OPENSSH_ONLY, type Options } from './options';
import { expandCommand, expandPath, expandTokens, type Tokens, tokensFor } from './tokens';

/** All that is needed to reach one host: tokens are expanded and defaults filled in. */
export interface HostSettings {
  alias: string;
  hostName: string;
  user: string;
  port: number;
  proxyCommand?: string;
  jumps: Destination[];
  addressFamily: 0 | 4 | 6;
  bindAddress?: string;
  /** In seconds, as is `serverAliveInterval`. */
  connectTimeout?: number;
  serverAliveInterval: number;
  serverAliveCountMax: number;
  /** As written, perhaps after `+`, `-` or `^`. */
  algorithms: { kex?: string; hostKey?: string; cipher?: string; mac?: string };
  compression: boolean;
  hostKeyAlias?: string;
  userKnownHostsFiles: string[];
  globalKnownHostsFiles: string[];
  strictHostKeyChecking: NonNullable<Options['stricthostkeychecking']>;
  hashKnownHosts: boolean;
  trustLocalhost: boolean;
  batchMode: boolean;
  /** The enabled login methods, in the order to try them. */
  methods: string[];
  kerberos: boolean;
  passwordPrompts: number;
  /** Empty if none is configured. */
  identityFiles: string[];
  certificateFiles: string[];
  identitiesOnly: boolean;
  /** Where to look for an agent. */
  agents: string[];
  forwardedAgent?: string;
  forwards: { local: Forward[]; remote: Forward[]; dynamic: Forward[] };
  /** Local forwards that name no address listen on all. */
  gatewayPorts: boolean;
  /** The keywords in force that only the system's client can honour. */
  openSshOnly: string[];
  /** The config files that were read. */
  sources: string[];
}

const WINDOWS_AGENTS = ['\\\\.\\pipe\\openssh-ssh-agent', 'pageant'];

function agentsFor(setting: string, tokens: Tokens): string[] {
  if (setting === 'none') return [];
  const variable = setting === 'SSH_AUTH_SOCK' ? setting : /^\$(\w+)$/.exec(setting)?.[1];
  const path = variable ? process.env[variable] : expandPath(setting, tokens);
  if (path) return [path];
  return process.platform === 'win32' && variable === 'SSH_AUTH_SOCK' ? WINDOWS_AGENTS : [];
}

function methodsFor(options: Options): string[] {
  const enabled = new Map([
    ['publickey', options.pubkeyauthentication ?? true],
    ['keyboard-interactive', options.kbdinteractiveauthentication ?? true],
    ['password', options.passwordauthentication ?? true],
  ]);
  return (options.preferredauthentications?.split(',') ?? [...enabled.keys()]).filter((name) => enabled.get(name));
}

/** `identityFile` is taken literally but for `~`, and comes before those of the config. */
export function toHostSettings(
  alias: string,
  { hostName, options }: Evaluation,
  sources: string[],
  identityFile?: string,
): HostSettings {
  const { user = localUser(), port = 22, forwardagent } = options;
  const { proxycommand, proxyjump } = chosenProxy(options);
  const hostKeyAlias = options.hostkeyalias?.toLowerCase();
  const tokens = tokensFor({ alias, hostName, user, port, keyAlias: hostKeyAlias });
  const paths = (files: string[] = []): string[] =>
    files.filter((file) => file.toLowerCase() !== 'none').map((file) => expandPath(file, tokens));
  const withOldName = (path: string): string[] => [path, `${path}2`];
  const agents = agentsFor(options.identityagent ?? 'SSH_AUTH_SOCK', tokens);
  const expand = (end: Endpoint): Endpoint => ('path' in end ? { path: expandPath(end.path, tokens) } : end);
  const forwards = (list: Forward[] = []): Forward[] =>
    (options.clearallforwardings ? [] : list).map(({ listen, target }) => ({
      listen: expand(listen),
      target: target && expand(target),
    }));
  return {
    alias,
    hostName,
    user,
    port,
    proxyCommand: proxycommand && expandCommand(proxycommand, tokens),
    jumps: proxyjump ? parseJumps(expandTokens(proxyjump, tokens)) : [],
    addressFamily: options.addressfamily ?? 0,
    bindAddress: options.bindaddress,
    connectTimeout: options.connecttimeout,
    serverAliveInterval: options.serveraliveinterval ?? 15,
    serverAliveCountMax: options.serveralivecountmax ?? 3,
    algorithms: {
      kex: options.kexalgorithms,
      hostKey: options.hostkeyalgorithms,
      cipher: options.ciphers,
      mac: options.macs,
    },
    compression: options.compression ?? false,
    hostKeyAlias,
    userKnownHostsFiles: options.userknownhostsfile
      ? paths(options.userknownhostsfile)
      : withOldName(join(userSshFolder(), 'known_hosts')),
    globalKnownHostsFiles:
      options.globalknownhostsfile?.filter((file) => file.toLowerCase() !== 'none').map(expandHome) ??
      withOldName(join(systemSshFolder(), 'ssh_known_hosts')),
    strictHostKeyChecking: options.stricthostkeychecking ?? 'ask',
    hashKnownHosts: options.hashknownhosts ?? false,
    trustLocalhost: options.nohostauthenticationforlocalhost ?? false,
    batchMode: options.batchmode ?? false,
    methods: methodsFor(options),
    kerberos:
      (options.gssapiauthentication ?? false) &&
      (options.preferredauthentications?.includes('gssapi-with-mic') ?? true),
    passwordPrompts: options.numberofpasswordprompts ?? 3,
    identityFiles: [...new Set([...(identityFile ? [expandHome(identityFile)] : []), ...paths(options.identityfile)])],
    certificateFiles: paths(options.certificatefile),
    identitiesOnly: options.identitiesonly ?? false,
    agents,
    forwardedAgent: forwardagent ? (forwardagent === true ? agents : agentsFor(forwardagent, tokens))[0] : undefined,
    forwards: {
      local: forwards(options.localforward),
      remote: forwards(options.remoteforward),
      dynamic: forwards(options.dynamicforward),
    },
    gatewayPorts: options.gatewayports ?? false,
    openSshOnly: OPENSSH_ONLY.filter((name) => options[name]),
    sources,
  };
}
