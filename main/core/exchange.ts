import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import type { Preview } from '../../app/api/types/ui';
import { textOf } from '../../app/forms/values';
import type { Editor } from '../../app/profiles/editor';
import { exportPool, exportProfile, importExchange } from '../../app/profiles/exchange';
import type { ImportReport } from '../../app/profiles/import-report';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { decodeText } from '../../app/text/decode';
import { counted, printable, quoted } from '../../app/text/printable';
import { expandHome } from '../connectors/ssh/local-files';
import type { HostRequest } from '../host/actions';
import { describeFileError, readSmallFile } from '../plugins/plugin-folder';
import { poolOf, profileOf } from './lookup';

const LARGEST_IMPORT = 32 << 20;

/** Reads an Eclipse workspace, an RSE zip or one of our exports, and returns the edit that imports it. */
export async function readImport(typed: string, signal?: AbortSignal): Promise<(editor: Editor) => ImportReport> {
  const path = resolve(expandHome(typed));
  const found = await stat(path).catch((error: unknown) => Promise.reject(describeFileError(error, path)));
  const bytes = found.isFile() ? await readSmallFile(path, path, LARGEST_IMPORT) : undefined;
  if (bytes && bytes.toString('latin1', 0, 2) !== 'PK') {
    const text = decodeText(bytes, basename(path));
    return (editor) => importExchange(editor, text, basename(path));
  }
  const { importRse, readRse } = await import('../store/rse');
  const source = await readRse(path, { signal });
  return (editor) => importRse(editor, source);
}

export function summarizeImport({ connections, pools, filters, commands }: ImportReport): string {
  const waiting = commands ? `, and ${counted(commands, 'command')} to approve under User Actions` : '';
  return `${counted(connections, 'connection')}, ${counted(pools, 'pool')} and ${counted(filters, 'filter')}${waiting}`;
}

export function describeSkipped({ skipped }: ImportReport): string[] {
  return skipped.map(({ kind, name, reason }) => `Skipped the ${kind} ${quoted(name)}: ${printable(reason)}`);
}

export async function importProfile({ host, client, signal }: HostRequest): Promise<void> {
  await client.ui.form(
    {
      title: 'Import',
      message: 'Importing connects to nothing, and leaves out what you already have.',
      fields: [
        {
          id: 'path',
          type: 'path',
          label: 'From',
          required: true,
          hint: 'An Eclipse workspace, a connection zip of RSE, or an exported profile or pool.',
        },
      ],
      submitLabel: 'Import',
      async preview(values, options): Promise<Preview> {
        const report = host.rehearse(await readImport(textOf(values, 'path'), options.signal));
        const items = report.added.map((label) => ({ label, icon: 'plus' }));
        return { summary: `Adds ${summarizeImport(report)}`, items, problems: describeSkipped(report) };
      },
      async submit(values, options) {
        const { result, undo } = await host.edit(await readImport(textOf(values, 'path'), options.signal));
        const skipped = result.skipped.length > 0 ? ` Skipped ${counted(result.skipped.length, 'object')}.` : '';
        client.offerUndo(`Imported ${summarizeImport(result)}.${skipped}`, undo);
      },
    },
    { signal },
  );
}

async function askExport(
  { host, client: { ui }, signal }: HostRequest,
  name: string,
  content: () => string,
): Promise<void> {
  const { files } = host.session(LOCAL_CONNECTION_ID).remote(ui);
  const value = `~/${name.replace(/[^\p{L}\p{N}_.-]+/gu, '-')}.yonder.json`;
  await ui.form(
    {
      title: `Export ${quoted(name)}`,
      fields: [
        {
          id: 'file',
          type: 'file',
          label: 'File',
          value,
          required: true,
          hint: 'It holds no user names, keys or passwords.',
        },
      ],
      submitLabel: 'Export',
      async validate(values) {
        const taken = await files.stat(textOf(values, 'file')).catch(() => undefined);
        return taken?.type === 'file'
          ? { status: { severity: 'warning', text: 'That file exists, and will be replaced.' } }
          : undefined;
      },
      async submit(values) {
        await files.writeText(textOf(values, 'file'), content());
        await ui.message(`Exported to ${textOf(values, 'file')}.`);
      },
    },
    { signal },
  );
}

export function askExportPool(request: HostRequest, id: string): Promise<void> {
  const { host } = request;
  return askExport(request, poolOf(host, id).name, () => exportPool(host.explorer.inventory, id));
}

export function askExportProfile(request: HostRequest, id: string): Promise<void> {
  const { host } = request;
  return askExport(request, profileOf(host, id).name, () => exportProfile(host.explorer.inventory, id));
}
