import { mkdir, mkdtemp, readdir, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { Arguments } from '../../app/contract/calls';
import type { OpenCopy } from '../../app/contract/open-with';
import { Emitter } from '../../app/emitter';
import { YonderError } from '../../app/errors';
import { baseName } from '../../app/files/paths';
import { quoted } from '../../app/text/printable';
import type { Place } from '../../app/transfers/model';
import type { Host } from '../host/host';
import { type Asking, Copy, LARGEST_COPY, type Surroundings } from './copy';
import { digestOf, fileIn, isWatchedElsewhere, readRecord, removeFolder, writeRecord } from './copy-folder';

const ownership = (): { pid: number; since: number } => ({ pid: process.pid, since: Date.now() });

/** The copies that programs on this machine work on: one for each file. */
export class Copies {
  readonly changed = new Emitter<void>();
  private readonly all = new Set<Copy>();
  private readonly around: Surroundings;

  constructor(
    private readonly root: string,
    links: Omit<Surroundings, 'onChange'>,
  ) {
    this.around = { ...links, onChange: () => this.changed.emit() };
  }

  list(): OpenCopy[] {
    return [...this.all].map((copy) => copy.summary);
  }

  /** Takes over what an earlier run did not upload, and removes the rest. Connects to nothing. */
  async recover(): Promise<void> {
    for (const name of await readdir(this.root).catch(() => [])) {
      const folder = join(this.root, name);
      const record = await readRecord(folder);
      if (!record || isWatchedElsewhere(record)) continue;
      record.owner = ownership();
      const copy = new Copy(folder, record, 'recovered', this.around);
      if (await copy.hasChanges()) {
        this.all.add(copy);
        // On a full disk it is still offered.
        await writeRecord(folder, record).catch(() => {});
      } else await copy.end();
    }
  }

  /** `use` gets the copy's native path. If it throws, a copy that was made for it is dropped. */
  async open(place: Place, asking: Asking, use: (file: string) => Promise<void>): Promise<void> {
    const known = this.find(place);
    if (known) {
      await known.download(asking);
      return use(known.file);
    }
    const copy = await this.create(place, asking);
    const earlier = this.find(place);
    if (earlier) {
      await copy.end();
      return use(earlier.file);
    }
    this.all.add(copy);
    await use(copy.file).catch(async (error: unknown) => {
      await this.remove(copy, false);
      throw error;
    });
    this.changed.emit();
  }

  async change(id: string, change: Arguments<'changeCopy'>['change'], asking: Asking): Promise<void> {
    const copy = [...this.all].find(({ summary }) => summary.id === id);
    if (!copy) throw new YonderError('not-found', 'That file is no longer open.');
    if (change === 'upload' || change === 'overwrite') return copy.upload(asking.ui, change === 'overwrite');
    const discarding = await copy.hasChanges();
    const question = {
      title: 'Discard your changes?',
      message: `Your copy of ${quoted(baseName(copy.record.place.path))} has changes that are not on the host. They will be lost.`,
      submitLabel: 'Discard',
      danger: true,
    };
    if (discarding && !(await asking.ui.confirm(question, asking))) return;
    await (change === 'keep' ? copy.download(asking, discarding) : this.remove(copy, discarding));
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.all].map((copy) => copy.end()));
  }

  private find({ connection, path }: Place): Copy | undefined {
    return [...this.all].find(({ record: { place } }) => place.connection === connection && place.path === path);
  }

  private async create(place: Place, asking: Asking): Promise<Copy> {
    const { provider } = await this.around.reach(place.connection, asking);
    const bytes = await provider.readFile(place.path, { signal: asking.signal, limit: LARGEST_COPY });
    await mkdir(this.root, { recursive: true, mode: 0o700 });
    const folder = await mkdtemp(join(this.root, 'copy-'));
    const record = { place, base: digestOf(bytes), owner: ownership() };
    try {
      const file = fileIn(folder, record);
      await mkdir(dirname(file), { mode: 0o700 });
      await writeFile(file, bytes, { mode: 0o600, flag: 'wx' });
      // Last, so that half a copy is never offered as the user's work.
      await writeRecord(folder, record);
    } catch (error) {
      await removeFolder(folder);
      throw error;
    }
    return new Copy(folder, record, 'watching', this.around);
  }

  private async remove(copy: Copy, discarding: boolean): Promise<void> {
    await copy.end(discarding);
    this.all.delete(copy);
    this.changed.emit();
  }
}

const byHost = new WeakMap<Host, Promise<Copies>>();

async function start(host: Host): Promise<Copies> {
  const copies = new Copies(resolve(host.options.dataFolder, 'open-with'), {
    reach: host.reach,
    isConnected: (connection) => host.explorer.linkOf({ connection }).status === 'connected',
  });
  const recovering = copies.recover();
  host.closers.add(() => recovering.then(() => copies.close()));
  await recovering;
  return copies;
}

export function copiesOf(host: Host): Promise<Copies> {
  const copies = byHost.get(host) ?? start(host);
  byHost.set(host, copies);
  return copies;
}
