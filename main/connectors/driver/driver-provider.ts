import { abortable } from '../../../app/abort';
import type { Cancellable, FileEntry } from '../../../app/api';
import type { FileDriver } from '../../../app/api/types/file-driver';
import { quoted } from '../../../app/text/printable';
import { checked, SystemProvider } from '../files/system-provider';
import { loadNameCodec } from '../names';
import { DriverSystem } from './driver-system';

/** The files of a plug-in's driver. */
export class DriverProvider extends SystemProvider {
  private started?: Promise<DriverSystem>;

  constructor(
    private readonly driver: FileDriver,
    private readonly charset?: string,
  ) {
    super();
  }

  system(): Promise<DriverSystem> {
    this.started ??= loadNameCodec(this.charset).then((names) => new DriverSystem(this.driver, names));
    return this.started;
  }

  async roots(options?: Cancellable): Promise<FileEntry[]> {
    return [await this.stat('/', options)];
  }

  readRange(path: string, start: number, length: number, { signal }: Cancellable = {}): Promise<Uint8Array> {
    const work = this.attempt(`read ${quoted(path)}`, signal, async () =>
      (await this.system()).read(checked(path), start, length),
    );
    return abortable(work, signal);
  }
}
