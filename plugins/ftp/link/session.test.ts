import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import { createServer, type Server, type TLSSocket } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { connectionTo } from '../testing/log-in';

/** A key and its certificate. */
function identity(): Buffer {
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -subj /CN=files.test';
  return execFileSync('openssl', request.split(' '), { stdio: 'pipe' });
}

async function listen(pem: Buffer, serve: (socket: TLSSocket) => void): Promise<[Server, number]> {
  const server = createServer({ key: pem, cert: pem }, (socket) => serve(socket.on('error', () => {})));
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return [server, (server.address() as AddressInfo).port];
}

/** ProFTPD has one certificate for both connections, so this server is scripted. It resumes no TLS session. */
async function serverWith(login: Buffer, data: Buffer) {
  const received: string[] = [];
  const [dataServer, dataPort] = await listen(data, (socket) => socket.on('data', (part) => received.push(`${part}`)));
  const [, port] = await listen(login, (control) => {
    const say = (line: string) => control.write(`${line}\r\n`);
    let opened: Promise<TLSSocket[]>;
    say('220 Ready');
    createInterface(control)
      .on('error', () => {})
      .on('line', async (line) => {
        const [verb] = line.split(' ');
        if (verb === 'EPSV') {
          opened = once(dataServer, 'secureConnection');
          return say(`229 Passive (|||${dataPort}|)`);
        }
        if (!['STOR', 'RETR', 'LIST'].includes(verb)) return say(verb === 'USER' ? '230 Welcome' : '200 Done');
        say('150 Opening');
        const [socket] = await opened;
        socket.on('close', () => say('226 Done'));
        if (verb !== 'STOR') socket.end('-rw-r--r-- 1 a a 1 Jan  1  2020 name\r\n');
      });
  });
  const { connect, service, driver } = connectionTo(
    { port, account: { user: 'ann', password: 'word' } },
    { security: 'implicit' },
  );
  onTestFinished(() => service.disconnect());
  await connect();
  const work = {
    list: async () => (await driver.list('/', {})[Symbol.asyncIterator]().next()).value[0].name,
    read: async () => String(await driver.read('/a', 0, 4)),
    async write() {
      const writer = await driver.create('/a');
      await writer.write(Buffer.from('private'));
      await writer.close();
      return received.join('');
    },
  };
  return { work, received };
}

test.each([
  ['list', 'name'],
  ['read', '-rw-'],
  ['write', 'private'],
] as const)('a data connection to %s must show the certificate of the login', async (call, result) => {
  const own = identity();
  expect(await (await serverWith(own, own)).work[call]()).toBe(result);
  const { work, received } = await serverWith(own, identity());
  await expect(work[call]()).rejects.toMatchObject({ message: expect.stringContaining('another certificate') });
  expect(received).toEqual([]);
});
