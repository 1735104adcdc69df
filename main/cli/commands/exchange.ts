import { resolve } from 'node:path';
import type { Command } from 'commander';
import { LOCAL_CONNECTION_ID } from '../../../app/profiles/model';
import { toProviderPath } from '../../connectors/local/native-path';
import { describeSkipped, readImport, summarizeImport } from '../../core/exchange';
import { type CliRequest, withHost } from '../context';

/** To the file, or else to standard output. */
export async function writeExport({ host, client }: CliRequest, text: string, file: string | undefined): Promise<void> {
  if (file === undefined || file === '-') {
    process.stdout.write(text);
    return;
  }
  await host
    .session(LOCAL_CONNECTION_ID)
    .remote(client.ui)
    .files.writeText(toProviderPath(resolve(file)), text);
  client.print({ file: resolve(file) }, [`Exported to ${file}.`]);
}

async function importPath({ host, client, signal }: CliRequest, path: string, dryRun: boolean): Promise<void> {
  const change = await readImport(path, signal);
  const report = dryRun ? host.rehearse(change) : (await host.edit(change)).result;
  client.print(report, [
    ...describeSkipped(report),
    `${dryRun ? 'Would import' : 'Imported'} ${summarizeImport(report)}.`,
  ]);
}

export function addImportCommand(parent: Command, description: string): void {
  parent
    .command('import <path>')
    .description(description)
    .option('--dry-run', 'only show what it would add and skip')
    .action((path: string, { dryRun = false }: { dryRun?: boolean }, command: Command) =>
      withHost(command, (request) => importPath(request, path, dryRun)),
    );
}
