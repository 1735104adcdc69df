import { createHash } from 'node:crypto';
import { lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { vi } from 'vitest';
import type { FileProvider, ResourceChange, Ui } from '../../../app/api';
import type { CopyRequest, Transfer, TransferRequest } from '../../../app/transfers/model';
import { scratchFolder } from '../../../e2e/hosts/scratch';
import { LocalProvider } from '../../connectors/local/local-provider';
import type { FileAccess } from '../../host/remote';
import { TransferQueue } from '../queue';

export const hashOf = (bytes: Uint8Array | string) => createHash('sha1').update(bytes).digest('hex');

/** Each path below `root` with its content or link, and with `exact` its mode and time too. Names are Latin-1. */
export function snapshot(root: string, exact = false, prefix = ''): Record<string, string> {
  const found: Record<string, string> = {};
  for (const name of readdirSync(Buffer.from(root + prefix, 'latin1'), 'latin1').sort()) {
    const path = Buffer.from(`${root}${prefix}/${name}`, 'latin1');
    const key = `${prefix}/${name}`.slice(1);
    const stats = lstatSync(path);
    const stamp = exact ? ` ${(stats.mode & 0o7777).toString(8)} ${Math.floor(stats.mtimeMs / 1000)}` : '';
    if (stats.isSymbolicLink()) found[key] = `-> ${readlinkSync(path)}`;
    else if (stats.isDirectory()) Object.assign(found, { [key]: `folder${stamp}` }, snapshot(root, exact, `/${key}`));
    else if (!stats.isFile()) found[key] = 'special';
    else found[key] = (stats.size > 100 ? hashOf(readFileSync(path)) : readFileSync(path, 'latin1')) + stamp;
  }
  return found;
}

/** `CONNECTION:PATH` as a place. */
export function place(text: string) {
  const at = text.indexOf(':');
  return { connection: text.slice(0, at), path: text.slice(at + 1) };
}

export function request(
  kind: CopyRequest['kind'],
  source: string,
  target: string,
  onClash: CopyRequest['onClash'] = 'replace',
): CopyRequest {
  return { kind, onClash, items: [{ source: place(source), target: place(target) }] };
}

/** A queue on the given connections and `local`, with a user whose answers a test sets. */
export class Rig {
  readonly published: ResourceChange[] = [];
  readonly ui = { form: vi.fn<Ui['form']>(), confirm: vi.fn<Ui['confirm']>() };
  readonly providers: Record<string, FileProvider>;
  /** Runs before each connection is reached. */
  connect = async (_id: string): Promise<void> => {};
  queue!: TransferQueue;

  constructor(
    providers: Record<string, FileProvider> = {},
    readonly dataFolder = scratchFolder('data'),
  ) {
    this.providers = { local: new LocalProvider(), ...providers };
  }

  readonly reach = async (id: string) => {
    await this.connect(id);
    return { provider: this.providers[id], publish: (change) => void this.published.push(change) } as FileAccess;
  };

  async open(): Promise<this> {
    this.queue = await TransferQueue.open({
      dataFolder: this.dataFolder,
      reach: this.reach,
      ui: () => this.ui as unknown as Ui,
    });
    await this.queue.restoreSaved();
    return this;
  }

  async until(id: string, holds: (transfer: Transfer) => boolean): Promise<Transfer> {
    for (;;) {
      const transfer = this.queue.state.transfers.find((each) => each.id === id);
      if (transfer && holds(transfer)) return transfer;
      await new Promise((resolve) => setTimeout(resolve, 5));
    }
  }

  ended(id: string): Promise<Transfer> {
    return this.until(id, ({ status }) => ['done', 'failed', 'cancelled'].includes(status));
  }

  async run(wanted: TransferRequest): Promise<Transfer> {
    return this.ended(await this.queue.add(wanted));
  }
}
