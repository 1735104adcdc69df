import { spawnSync } from 'node:child_process';
import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchFolder, writeTree } from '../../../../e2e/hosts/scratch';
import { localUser } from '../local-files';
import { SshConfig } from '.';

const pick = fc.constantFrom;
const HOSTS = ['web', 'web1', 'db', 'Db', 'a.test', '10.0.0.1'];
const pattern = fc.tuple(pick('', '', '', '!'), pick(...HOSTS, '*', '*', 'web*', '?b', '*.test', 'w*1', 'real', 'WEB'));
const patterns = fc.array(
  pattern.map((parts) => parts.join('')),
  { minLength: 1, maxLength: 3 },
);
const list = patterns.map((all) => all.join(','));
const criterion = fc.oneof(
  list.map((hosts) => `host ${hosts}`),
  list.map((hosts) => `!Host "${hosts}"`),
  list.map((hosts) => `originalhost ${hosts}`),
  pick('user ann', '!user b*', `localuser ${localUser()}`, 'localuser nobody', 'final', 'canonical'),
  pick('exec true', '!exec true', 'exec "test %h = real"', 'exec "test %r%p = ann22"', 'exec "test %n = web"'),
);
const condition = fc.oneof(
  patterns.map((all) => ['Host', all.join(' ')]),
  patterns.map((all) => ['Host', all.map((one) => `"${one}"`).join('\t')]),
  fc.array(criterion, { minLength: 1, maxLength: 2 }).map((all) => ['Match', all.join(' ')]),
  fc.constant(['Match', 'all']),
);

const FLAG = ['yes', 'no', 'True', 'NO', '"yes"'];
const VALUES = {
  HostName: ['real', 'REAL.test', '%h.test', 'web', '10.0.0.2', 'db # a comment'],
  User: ['ann', 'bob', '"c d"', "'e'", 'f#g', 'h\\ i'],
  Port: ['22', '2222', '1', '65535', 'ssh'],
  IdentityFile: ['/k/one', '/k/two', '"/k/a b"'],
  CertificateFile: ['/c/one', '/c/two'],
  IdentityAgent: ['/a/%h-%p-%r', '/a/%n.%k%%', '/a/%C', '/a/%u-%i-%L-%l', 'none', '/a/${AGENT_NAME}'],
  UserKnownHostsFile: ['/u/one /u/two', '"/u/a b"', '/u/%k_%h'],
  GlobalKnownHostsFile: ['/g/one', '/g/one /g/two'],
  HostKeyAlias: ['alias', 'Other'],
  ProxyJump: ['hop', 'ann@hop:2200', 'one,bob@two:2', '[::1]:2200', 'ssh://cy@hop:23', 'none'],
  ProxyCommand: ['nc "a b" 22', 'none', 'proxy # not a comment'],
  StrictHostKeyChecking: ['yes', 'no', 'ask', 'accept-new', 'off'],
  ConnectTimeout: ['5', '1m30s', 'none', '2M'],
  ServerAliveInterval: ['7', '1h'],
  ServerAliveCountMax: ['0', '9'],
  NumberOfPasswordPrompts: ['1', '5'],
  AddressFamily: ['any', 'inet', 'inet6'],
  LocalForward: ['8080 db:80', '*:8081 [::1]:81', '127.0.0.2:82 /run/socket', '/tmp/%h db:83'],
  RemoteForward: ['9090 localhost:90', '0 db:91', 'web:9092 db:92'],
  DynamicForward: ['1080', 'localhost:1081'],
  ClearAllForwardings: ['no', 'no', 'yes'],
  IdentitiesOnly: FLAG,
  Compression: ['yes', 'NO'],
  HashKnownHosts: FLAG,
  GatewayPorts: FLAG,
  PasswordAuthentication: FLAG,
  ChallengeResponseAuthentication: FLAG,
  SendEnv: ['LANG LC_*'],
};
const option = fc.oneof(
  ...Object.entries(VALUES).map(([name, values]) => fc.tuple(fc.constant(name), pick(...values))),
);
const naming = fc.oneof(...['HostName', 'User'].map((name) => fc.tuple(fc.constant(name), pick(...VALUES[name]))));
const include = fc.tuple(fc.constant('Include'), pick('DIR/d/*.conf', 'DIR/d/b.conf DIR/missing', 'DIR/d/[a]*'));

const spelled = (entry) =>
  fc
    .tuple(
      entry,
      pick('', '  ', '\t'),
      pick(' ', ' ', '=', ' = ', '\t'),
      fc.boolean(),
      pick('\n', '\r\n', ' \n\n# note\n'),
    )
    .map(
      ([[name, value], indent, gap, lower, end]) => `${indent}${lower ? name.toLowerCase() : name}${gap}${value}${end}`,
    );
const file = (maxLength, ...more) =>
  fc
    .array(spelled(fc.oneof(option, option, naming, condition, ...more)), { maxLength, size: 'max' })
    .map((lines) => lines.join(''));

const endpoint = (end) => {
  if ('path' in end) return end.path;
  return end.host === undefined ? `${end.port}` : `[${end.host}]:${end.port}`;
};
const forward = ({ listen, target }) => [listen, ...(target ? [target] : [])].map(endpoint).join(' ');
const hop = ({ user, host, port }) => `${user ? `${user}@` : ''}${host}${port ? `:${port}` : ''}`;
const flag = (on) => (on ? 'yes' : 'no');

/** In the words of `ssh -G`. */
function dump(host) {
  return {
    hostname: host.hostName,
    user: host.user,
    port: host.port,
    identityfile: host.identityFiles,
    certificatefile: host.certificateFiles,
    identityagent: host.agents,
    userknownhostsfile: host.userKnownHostsFiles.join(' ').replaceAll(homedir(), userInfo().homedir),
    globalknownhostsfile: host.globalKnownHostsFiles.join(' '),
    hostkeyalias: host.hostKeyAlias ?? [],
    proxyjump: host.jumps.map(hop).join(',') || [],
    proxycommand: host.proxyCommand ?? [],
    stricthostkeychecking: { yes: 'true', no: 'false' }[host.strictHostKeyChecking] ?? host.strictHostKeyChecking,
    connecttimeout: host.connectTimeout ?? 'none',
    // Where the config has none, ours is 15.
    serveraliveinterval: host.serverAliveInterval === 15 ? 0 : host.serverAliveInterval,
    serveralivecountmax: host.serverAliveCountMax,
    numberofpasswordprompts: host.passwordPrompts,
    addressfamily: { 0: 'any', 4: 'inet', 6: 'inet6' }[host.addressFamily],
    localforward: host.forwards.local.map(forward),
    remoteforward: host.forwards.remote.map(forward),
    dynamicforward: host.forwards.dynamic.map(forward),
    identitiesonly: flag(host.identitiesOnly),
    compression: flag(host.compression),
    hashknownhosts: flag(host.hashKnownHosts),
    gatewayports: flag(host.gatewayPorts),
    passwordauthentication: flag(host.methods.includes('password')),
    kbdinteractiveauthentication: flag(host.methods.includes('keyboard-interactive')),
  };
}

function valuesOf(output, name) {
  const values = output.split('\n').flatMap((line) => (line.startsWith(`${name} `) ? line.slice(name.length + 1) : []));
  if (name === 'identityfile') return values.filter((path) => !path.startsWith('~'));
  // ssh also prints a forward to a socket as a dynamic one.
  if (name === 'dynamicforward') return values.filter((listen) => !listen.endsWith(':82'));
  if (name === 'identityagent') return values.filter((path) => path !== 'none');
  return name === 'proxyjump' ? values.map((hops) => hops.replace(/[[\]]/g, '')) : values;
}

test('generated configs mean what they mean to ssh -G', async () => {
  process.env.AGENT_NAME = 'agent';
  const folder = scratchFolder('config');
  const path = join(folder, 'config');
  const given = fc.record({
    host: pick(...HOSTS),
    user: pick(undefined, undefined, 'ann'),
    port: pick(undefined, undefined, 23),
  });
  await fc.assert(
    fc.asyncProperty(file(24, include), file(6), file(6), given, async (main, first, second, request) => {
      writeTree(folder, { config: main.replaceAll('DIR', folder), 'd/a.conf': first, 'd/b.conf': second });
      const { host, user, port } = request;
      const args = ['-G', '-F', path, ...(user ? ['-l', user] : []), ...(port ? ['-p', `${port}`] : []), host];
      const { status, stdout, stderr } = spawnSync('ssh', args, { encoding: 'utf8' });
      const settings = await new SshConfig(path).resolve(request).catch((error) => error);
      // Unlike ssh, we give a shell no name with a space or a sign in it.
      fc.pre(!/could take it for code/.test(settings.message));
      expect(status, stderr).toBe(0);
      const ours = Object.entries(dump(settings)).map(([name, value]) => [name, [value].flat().map(String)]);
      expect(Object.fromEntries(ours)).toEqual(
        Object.fromEntries(ours.map(([name]) => [name, valuesOf(stdout, name)])),
      );
    }),
    { numRuns: Number(process.env.CONFIG_RUNS ?? 150) },
  );
}, 300_000);
