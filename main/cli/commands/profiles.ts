import type { Command } from 'commander';
import { YonderError } from '../../../app/errors';
import type { Editor } from '../../../app/profiles/editor';
import { exportProfile } from '../../../app/profiles/exchange';
import { counted, quoted } from '../../../app/text/printable';
import { findSharedFolder } from '../../core/profiles';
import { parseLocation } from '../../host/locations';
import { type CliRequest, withHost } from '../context';
import { profileNamed } from '../lookup';
import { columns } from '../terminal';
import { writeExport } from './exchange';

/** Every command here ends with the list, which shows its effect. */
async function list({ host, client }: CliRequest): Promise<void> {
  const { profiles, conflicts } = host.store.workspace;
  const described = profiles.map(({ id, name, active, shared }) => ({
    name,
    active,
    shared: shared && `${host.explorer.connection(shared.connection)?.name ?? shared.connection}:${shared.folder}`,
    conflicts: conflicts.filter(({ profile }) => profile === id).map((conflict) => conflict.name),
    problems: host.sharing.status[id]?.problems ?? [],
  }));
  const rows = described.map(({ name, active, shared = 'private', conflicts: { length } }) => [
    name,
    active ? 'active' : 'inactive',
    shared,
    length > 0 ? counted(length, 'conflict') : '',
  ]);
  client.print(described, columns(rows));
}

async function sync(request: CliRequest, profile?: string): Promise<void> {
  const { sharing } = request.host;
  await sharing.sync({ profile, interactive: true });
  const [problem] = Object.entries(sharing.status).flatMap(([id, { problems }]) =>
    id === (profile ?? id) ? problems : [],
  );
  if (problem) throw new YonderError('failed', problem);
  await list(request);
}

async function add(request: CliRequest, name: string, folder: string | undefined): Promise<void> {
  const location = folder === undefined ? undefined : await parseLocation(request.host, folder, request);
  if (location && request.host.connection(location.connection).origin === 'ad-hoc') {
    throw new YonderError(
      'not-found',
      `A shared folder needs a saved connection, and ${quoted(folder ?? '')} names none.`,
    );
  }
  const shared = location && (await findSharedFolder(request, location.connection, location.path));
  await sync(request, (await request.host.edit((editor) => editor.addProfile(name, shared))).result);
}

const CHANGES: [verb: string, description: string, change: (editor: Editor, id: string) => void][] = [
  ['rm', 'remove a profile from this machine; its shared folder stays', (editor, id) => editor.removeProfile(id)],
  ['activate', 'show its connections and pools', (editor, id) => editor.setProfileActive(id, true)],
  ['deactivate', 'hide them', (editor, id) => editor.setProfileActive(id, false)],
];

export function addProfileCommands(program: Command): void {
  const profile = program.command('profile').description('manage and share profiles');
  profile
    .command('add <name>')
    .description('add a profile')
    .option('--shared <location>', 'share it through this folder, or join the one that is there')
    .action((name: string, { shared }: { shared?: string }, command: Command) =>
      withHost(command, (request) => add(request, name, shared)),
    );
  for (const [verb, description, change] of CHANGES) {
    profile
      .command(`${verb} <name>`)
      .description(description)
      .action((name: string, _options, command: Command) =>
        withHost(command, async (request) => {
          const { id } = profileNamed(request.host, name);
          await request.host.edit((editor) => change(editor, id));
          await list(request);
        }),
      );
  }
  profile
    .command('ls')
    .description('list profiles')
    .action((_options, command: Command) => withHost(command, list));
  profile
    .command('sync')
    .description('compare every shared profile with its folder, logging in where needed')
    .action((_options, command: Command) => withHost(command, (request) => sync(request)));
  profile
    .command('export <name> [file]')
    .description('write a profile as one file, or to standard output')
    .action((name: string, file: string | undefined, _options, command: Command) =>
      withHost(command, (request) =>
        writeExport(request, exportProfile(request.host.explorer.inventory, profileNamed(request.host, name).id), file),
      ),
    );
}
