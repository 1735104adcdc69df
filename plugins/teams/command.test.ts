// Teams in the built product, on a real SSH host.
import { execFile } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { Sshd } from '../../e2e/hosts/sshd';

const COMMAND = join(__dirname, '../../dist/cli/yonder.js');
const ALL = 'web1/Teams/All teams';

it("keeps the roster in the host's home, and shows a change under every filter", async () => {
  const server = await Sshd.start();
  onTestFinished(() => server.stop());
  const config = join(server.folder, 'ssh_config');
  writeFileSync(config, server.hostBlock('web1'));
  const yonder = (...args: string[]) =>
    promisify(execFile)(process.execPath, [COMMAND, '-F', config, '--json', ...args]);
  const labels = async (node: string) => JSON.parse((await yonder('tree', node)).stdout).map(({ label }) => label);
  const roster = join(server.home, '.yonder-teams.json');

  await yonder('filter', 'add', 'web1/Teams', 'Mixed', '*2', '*2/N*');
  expect([await labels('web1/Teams/Mixed'), existsSync(roster)]).toEqual([['Team 2'], false]);
  await expect(yonder('rename', '--node', `${ALL}/Team 2`, 'Team 1')).rejects.toThrow('is in use');
  await yonder('rename', '--node', `${ALL}/Team 2`, 'Core 2');
  await yonder('run', 'teams.newDeveloper', '--node', `${ALL}/Core 2`, '--set', 'name=Ninth');
  await yonder('run', 'teams.editRoles', '--node', `${ALL}/Core 2/Ninth`, '--set', 'roles=Tester');

  expect(await labels('web1/Teams/Mixed')).toEqual(['Core 2', 'Ninth']);
  expect(JSON.parse(readFileSync(roster, 'utf8')).developers.at(-1)).toMatchObject({
    name: 'Ninth',
    roles: ['Tester'],
  });

  const teams = await labels(ALL);
  await Promise.all(teams.map((name) => yonder('rename', '--node', `${ALL}/${name}`, `${name}b`)));
  expect(await labels(ALL)).toEqual(teams.map((name) => `${name}b`));
  expect(JSON.parse((await yonder('filter', 'add', 'web1/Teams', 'dev', 'Team 1/*')).stdout).type).toBe('developer');
});
