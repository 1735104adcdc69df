import type { Duplex } from 'node:stream';
import type { Cancellable } from '../../../app/api/types/common';
import type { FileEntry } from '../../../app/api/types/files';
import { ignore } from '../files/refusal';
import { SystemProvider } from '../files/system-provider';
import { loadNameCodec } from '../names';
import { SftpClient } from './client';
import { isOnDrive, SftpSystem } from './sftp-system';

/** The files of an SFTP server, over any byte stream. */
export class SftpProvider extends SystemProvider {
  private current?: SftpSystem;
  private starting?: Promise<SftpSystem>;

  /**
   * `open` is called on first use, and again on the next use after the stream has ended.
   * `charset` is that of the host's file names, as iconv-lite names it. The default is UTF-8.
   */
  constructor(
    private readonly open: () => Promise<Duplex>,
    private readonly options: { charset?: string } = {},
  ) {
    super();
  }

  async roots(options?: Cancellable): Promise<FileEntry[]> {
    const root = this.stat('/', options);
    root.catch(ignore);
    if (!isOnDrive(await this.home(options))) return [await root];
    const drives: FileEntry[] = [];
    for await (const batch of this.list('/', options)) drives.push(...batch);
    return drives;
  }

  protected async system(): Promise<SftpSystem> {
    if (this.current && !this.current.client.ended) return this.current;
    this.starting ??= this.start().finally(() => {
      this.starting = undefined;
    });
    return this.starting;
  }

  private async start(): Promise<SftpSystem> {
    const names = await loadNameCodec(this.options.charset);
    this.current = new SftpSystem(new SftpClient(await this.open()), names);
    return this.current;
  }
}
