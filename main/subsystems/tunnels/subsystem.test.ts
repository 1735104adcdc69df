import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { readJsonManifest } from '../../../app/manifest/read-json';
import { Dropbear } from '../../../e2e/hosts/dropbear';
import { Link } from '../../../e2e/hosts/link';
import { freePort } from '../../../e2e/hosts/processes';
import { scratchFolder } from '../../../e2e/hosts/scratch';
import { Sshd } from '../../../e2e/hosts/sshd';
import { sshServiceManager } from '../../connectors/ssh/manager';
import { block, client, eventually, startSshd, stoppedWithTest, TRANSPORTS } from '../../connectors/ssh/testing/client';
import { tunnelsPlugin } from '.';

let server: Sshd;
/** Sends all back, but only once the client has ended its half. */
const echo = createServer({ allowHalfOpen: true }, (socket) => {
  const chunks = [];
  socket.on('error', () => {}).on('data', (chunk) => chunks.push(chunk));
  socket.on('end', () => socket.end(Buffer.concat(chunks)));
});
const echoPort = () => echo.address().port;
beforeAll(async () => {
  server = await Sshd.start();
  await once(echo.listen(0, '127.0.0.1'), 'listening');
});
afterAll(() => {
  echo.close();
  return server.stop();
});

async function exchange(place, data = 'hello', host = '127.0.0.1') {
  const socket = connect({
    ...(typeof place === 'string' ? { path: place } : { host, port: place }),
    allowHalfOpen: true,
  });
  return Buffer.concat(await socket.end(data).toArray()).toString('latin1');
}
const refused = (port, host = undefined) =>
  exchange(port, '', host).then(
    () => false,
    ({ code }) => code === 'ECONNREFUSED',
  );

async function viaSocks(port, target) {
  const request = [5, 1, 0, 5, 1, 0, 3, 9, ...Buffer.from('localhost'), target >> 8, target & 255];
  const reply = await exchange(port, Buffer.from([...request, ...Buffer.from('hello')]));
  return { status: reply.charCodeAt(3), text: reply.slice(12) };
}

async function open(config, transport = undefined) {
  const replies = [];
  const box = client(config, replies, { transport });
  const code = await tunnelsPlugin(sshServiceManager(box.environment)).load();
  const stored = new Map();
  const profileObjects = {
    list: async () =>
      [...stored].map(([id, data]) => ({
        id,
        profile: 'Mine',
        data,
        instance: code.SavedTunnel.createInstance({}, [data]),
      })),
    put: async (_, data, { id = `${stored.size}` } = {}) => stored.set(id, data) && id,
    remove: async (_, id) => void stored.delete(id),
  };
  const changes = [];
  const publish = ({ kind }) => changes.push(kind);
  const subsystem = code.Tunnels.createSubsystem({
    connection: box.info,
    service: box.service,
    profileObjects,
    publish,
  });
  await box.connect();
  const context = { ui: box.ui, signal: new AbortController().signal };
  const list = (pattern = '*') => subsystem.resolveFilterString(pattern, context);
  const run = (actions, label, resources, values) => {
    if (values) replies.push(values);
    return actions.find((action) => action.label === label).run(resources, context);
  };
  return {
    ...box,
    subsystem,
    stored,
    changes,
    list,
    details: async () => (await list()).map(({ detail }) => detail),
    create: (values) => run(subsystem.actions, 'Tunnel…', [], { start: true, ...values }),
    async onAll(label, values = undefined) {
      const resources = await list();
      return run(subsystem.adapters[resources[0].type].actions, label, resources, values);
    },
  };
}

describe.each(TRANSPORTS)('tunnels, %s', (transport) => {
  test('the forwards of the ssh config wait to be started, carry data and stop', async () => {
    const [local, socks, remote, remoteSocks] = [
      await freePort(),
      await freePort(),
      await freePort(),
      await freePort(),
    ];
    const target = `127.0.0.1:${echoPort()}`;
    const lines = [
      `LocalForward ${local} ${target}`,
      `DynamicForward ${socks}`,
      `RemoteForward ${remote} ${target}`,
      `RemoteForward ${remoteSocks}`,
    ];
    const box = await open(block(server, lines), transport);
    expect((await box.list()).map(({ name, detail }) => `${name}: ${detail}`)).toEqual([
      `Local localhost:${local} → ${target}: stopped`,
      `SOCKS localhost:${socks}: stopped`,
      `Remote localhost:${remote} → ${target}: stopped`,
      `Remote SOCKS localhost:${remoteSocks}: stopped`,
    ]);
    expect(await refused(local)).toBe(true);
    await box.onAll('Start');
    expect(await box.details()).toEqual(Array(4).fill('running'));
    const data = randomBytes(2_500_000).toString('hex');
    for (const port of [local, remote]) expect((await exchange(port, data)) === data).toBe(true);
    for (const port of [socks, remoteSocks])
      expect(await viaSocks(port, echoPort())).toEqual({ status: 0, text: 'hello' });
    expect(await Promise.all(Array.from({ length: 30 }, () => exchange(local)))).toEqual(Array(30).fill('hello'));
    for (const port of [local, socks, remote]) expect(await refused(port, '127.0.0.2')).toBe(true);

    const idle = connect(local, '127.0.0.1')
      .on('error', () => {})
      .resume();
    await once(idle, 'connect');
    const closed = new Promise((resolve) => idle.on('close', resolve));
    await box.onAll('Stop');
    await closed;
    for (const port of [local, socks, remote, remoteSocks]) await eventually(() => refused(port)).toBe(true);
    expect([await box.details(), box.losses]).toEqual([Array(4).fill('stopped'), []]);
  });

  test('forwards Unix sockets, and shows the port that the host chose', async () => {
    const [here, there] = [join(scratchFolder('socket'), 'in'), join(server.home, `${transport}.socket`)];
    const target = `127.0.0.1:${echoPort()}`;
    const box = await open(
      block(server, [`LocalForward ${here} ${there}`, `RemoteForward ${there} ${target}`, `RemoteForward 0 ${target}`]),
      transport,
    );
    await box.onAll('Start');
    expect([await exchange(here), statSync(here).mode & 0o777]).toEqual(['hello', 0o600]);
    const port = Number(/^running on localhost:(\d+)$/.exec((await box.details())[2])[1]);
    expect(await exchange(port)).toBe('hello');
    await box.onAll('Stop');
    await eventually(() => refused(port)).toBe(true);
  });

  test('those that ran come back after a lost link, and none after a disconnect', async () => {
    const link = await Link.open(server.port);
    onTestFinished(() => link.close());
    const box = await open(block(server, [`Port ${link.port}`]), transport);
    const ports = [await freePort(), await freePort(), await freePort()];
    for (const [index, kind] of ['local', 'remote', 'local'].entries()) {
      await box.create({ kind, port: `${ports[index]}`, targetPort: `${echoPort()}`, start: index < 2 });
    }
    link.cut();
    await eventually(box.details).toEqual(['waiting', 'waiting', 'stopped']);
    await box.connect();
    await eventually(box.details).toEqual(['running', 'running', 'stopped']);
    expect([await exchange(ports[0]), await exchange(ports[1])]).toEqual(['hello', 'hello']);
    box.service.disconnect();
    await box.connect();
    expect([await box.details(), await refused(ports[0])]).toEqual([Array(3).fill('stopped'), true]);
  });

  test('says why it cannot listen, or cannot reach the target', async () => {
    const box = await open(block(await startSshd({ config: ['AllowTcpForwarding local'] })), transport);
    const [closed, port, socks] = [await freePort(), await freePort(), await freePort()];
    await expect(box.create({ port: `${echoPort()}`, targetPort: '1' })).rejects.toThrow(/it is in use/);
    await expect(box.create({ kind: 'remote', port: `${closed}`, targetPort: '1' })).rejects.toThrow(
      /refused to listen/,
    );
    await box.create({ port: `${port}`, targetPort: `${closed}` });
    await box.create({ kind: 'socks', port: `${socks}` });
    expect([await exchange(port), await viaSocks(socks, closed)]).toEqual(['', { status: 1, text: '' }]);
    const unreached = `running: Box could not reach localhost:${closed}: Connection refused.`;
    expect(await box.details()).toEqual([
      expect.stringMatching(/^failed: .*in use/),
      expect.stringMatching(/^failed: /),
      unreached,
      unreached,
    ]);
    await viaSocks(socks, echoPort());
    expect((await box.details())[3]).toBe('running');
  });

  test.each(['local', 'remote'])('a %s one that runs keeps its port when it is edited', async (kind) => {
    const [box, port] = [await open(block(server), transport), await freePort()];
    await box.create({ kind, port: `${port}`, targetPort: '1' });
    await box.onAll('Edit…', { kind, port: `${port}`, targetPort: `${echoPort()}` });
    expect(await exchange(port)).toBe('hello');
  });

  test('works with dropbear', async () => {
    const [local, remote] = [await freePort(), await freePort()];
    const lines = [`LocalForward ${local} 127.0.0.1:${remote}`, `RemoteForward ${remote} 127.0.0.1:${echoPort()}`];
    const box = await open(block(await stoppedWithTest(Dropbear.start()), lines), transport);
    await box.onAll('Start');
    expect(await exchange(local)).toBe('hello');
  });
});

test("the user's own tunnel is saved, edited and deleted, and views hear of it", async () => {
  const box = await open(block(server));
  const [first, second] = [await freePort(), await freePort()];
  const values = { kind: 'local', name: ' Database ', targetHost: '[127.0.0.1]', targetPort: `${echoPort()}` };
  await box.create({ ...values, port: `${first}` });
  const saved = {
    connection: 'box',
    kind: 'local',
    name: 'Database',
    port: first,
    targetHost: '127.0.0.1',
    targetPort: echoPort(),
  };
  expect([...box.stored.values()]).toEqual([saved]);
  expect(box.changes).toEqual(['created', 'changed', 'changed']);
  box.stored.set('theirs', { ...saved, connection: 'other' });
  expect([await box.list('data*'), await box.list('web*')]).toMatchObject([
    [{ name: 'Database', detail: 'running' }],
    [],
  ]);

  await box.onAll('Edit…', { ...values, address: '127.0.0.2', port: `${second}` });
  expect(box.asked[1].fields.find(({ id }) => id === 'port').value).toBe(`${first}`);
  expect([await refused(first), await exchange(second, 'hi', '127.0.0.2')]).toEqual([true, 'hi']);

  const [resource] = await box.list();
  await box.subsystem.adapters[resource.type].delete(resource);
  expect([await box.list(), await refused(second, '127.0.0.2'), box.changes.at(-1)]).toEqual([[], true, 'deleted']);
});

test('one that runs can still be stopped after its profile has dropped it', async () => {
  const box = await open(block(server));
  await box.create({ kind: 'socks', port: `${await freePort()}` });
  box.stored.clear();
  await box.onAll('Stop');
  expect(await box.list()).toEqual([]);
});

test('the form names what is wrong, and warns of an address beyond loopback', async () => {
  const box = await open(block(server));
  await expect(box.create({ port: '0' })).rejects.toMatchObject({ code: 'invalid' });
  const { validate } = box.asked[0];
  expect(Object.keys(validate({ port: '70000', targetHost: 'db:80', targetPort: 'x' }).errors)).toEqual([
    'port',
    'targetHost',
    'targetPort',
  ]);
  expect(validate({ port: '80' }).errors).toEqual({ targetPort: 'Enter a port from 1 to 65535.' });
  expect(validate({ kind: 'socks', port: ' 80 ', address: '::1' })).toEqual({});
  expect(validate({ kind: 'socks', port: '80', address: '*' }).status.severity).toBe('warning');
  expect(box.stored.size).toBe(0);
});

test('the manifest is sound, and has the code for each class', async () => {
  const plugin = tunnelsPlugin(sshServiceManager({}));
  const { manifest, problems } = readJsonManifest(JSON.stringify(plugin.manifest), 'plugin.json');
  expect(problems).toEqual([]);
  expect(manifest.configurations).toMatchObject([
    { id: 'ssh.tunnels', priority: 900, defaultFilters: [{ name: 'All tunnels' }] },
  ]);
  const classes = [...manifest.configurations, ...manifest.sharedObjects].map((declared) => declared.class);
  expect(Object.keys(await plugin.load())).toEqual(classes);
});
