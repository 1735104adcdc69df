import { fromErrorData, YonderError } from '../../../app/errors';
import { quoted } from '../../../app/text/printable';
import { buildFolder } from '../../builds/build';
import { plainView } from '../../commands/plain-view';
import { parseLocation } from '../../host/locations';
import type { CliRequest } from '../context';
import { Terminal } from '../terminal';

export async function build(request: CliRequest, location: string, deployment: boolean): Promise<void> {
  const { host, client, signal } = request;
  const { connection, path } = await parseLocation(host, location, request);
  const entry = await host.session(connection).remote(client.ui, 'user').files.stat(path, { signal });
  if (entry.type !== 'folder' || entry.virtual)
    throw new YonderError('not-a-folder', `${quoted(entry.path)} is no folder that can be built.`);
  const { ui } = new Terminal(false, signal);
  // Standard output is kept for the result.
  const aside = { ...ui, showText: (_title: string, text: string) => ui.message(text.replace(/\n$/, ''), 'warning') };
  const view = plainView(client.json ? aside : ui, { title: '', jobs: [] });
  const result = await buildFolder(request, { connection, folder: entry.path }, { deployment, view });
  const { name } = host.connection(connection);
  client.print({ connection: name, path: entry.path, deployment, succeeded: !result.failure, ...result });
  if (result.failure) throw fromErrorData(result.failure);
}
