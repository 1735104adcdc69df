import type { Duplex } from 'node:stream';
import type { Cancellable } from '../../../app/api/types/common';
import type { FileEntry } from '../../../app/api/types/files';
import { ignore } from '../files/refusal';
import { type Lane, SystemProvider } from '../files/system-provider';
import { loadNameCodec } from '../names';
import { SftpClient } from './client';
import { isOnDrive, SftpSystem } from './sftp-system';

/** Each carries 2 MiB a round trip. Of OpenSSH's ten sessions, this leaves four for terminals and commands. */
const LANES = 5;

interface Options {
  charset?: string;
  openSpare?(): Promise<Duplex | undefined>;
  System?: typeof SftpSystem;
}

/** The files of an SFTP server, over any byte stream. */
export class SftpProvider extends SystemProvider {
  private current?: SftpSystem;
  private starting?: Promise<SftpSystem>;

  /**
   * `open` is called on first use, and again on the next use after the stream has ended.
   * `charset` is that of the host's file names, as iconv-lite names it. The default is UTF-8.
   * `openSpare` gives a further stream, if the server has one to spare.
   * `System` is for a caller who knows more of the server than SFTP can tell.
   */
  constructor(
    private readonly open: () => Promise<Duplex>,
    private readonly options: Options = {},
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

  async system(): Promise<SftpSystem> {
    if (this.current && !this.current.client.ended) return this.current;
    this.starting ??= this.start().finally(() => {
      this.starting = undefined;
    });
    return this.starting;
  }

  override async openLanes(): Promise<Lane[]> {
    const opened = await Promise.all(Array.from({ length: LANES }, () => this.openLane().catch(ignore)));
    const lanes = opened.filter((lane) => lane !== undefined);
    // The server is at its limit, and the user may need a session too.
    if (lanes.length < LANES) lanes.pop()?.close();
    return lanes;
  }

  private async openLane(): Promise<Lane | undefined> {
    const names = await loadNameCodec(this.options.charset);
    const stream = await this.options.openSpare?.();
    if (!stream) return undefined;
    const client = new SftpClient(stream);
    const system = new SftpSystem(client, names);
    await system.traits();
    return { system, close: () => client.end() };
  }

  private async start(): Promise<SftpSystem> {
    const names = await loadNameCodec(this.options.charset);
    const { System = SftpSystem } = this.options;
    this.current = new System(new SftpClient(await this.open()), names);
    return this.current;
  }
}
