import { unless } from '../../shared/refusal';
import { decode } from '../formats/text';
import type { Attributes } from '../formats/xml';
import { packZip } from '../formats/zip';
import { below, type Place, type Run, read, shown } from '../place';
import type { Changes } from './changes';
import {
  areSame,
  type IndexFiles,
  type IndexKind,
  parseIndexFiles,
  readIndexFiles,
  refuseComposite,
} from './index-files';
import { RepositoryIndex } from './merge';

const NOUNS = { content: 'metadata', artifacts: 'artifact' };

export interface Saving {
  name?: string;
  /** For a repository that has no name yet. */
  defaultName?: string;
  compress: boolean;
  properties?: Attributes;
}

/** A metadata or an artifact repository that is being published to. */
export class Repository {
  index: RepositoryIndex;
  private files: IndexFiles = new Map();

  constructor(
    readonly folder: Place,
    private readonly kind: IndexKind,
    private readonly append: boolean,
  ) {
    this.index = new RepositoryIndex(kind, []);
  }

  get exists(): boolean {
    return this.files.size > 0;
  }

  get isCompressed(): boolean {
    return [...this.files.keys()].some((name) => !name.endsWith('.xml'));
  }

  /** What it holds now, whether or not that is to be kept. */
  async stored(): Promise<RepositoryIndex> {
    return new RepositoryIndex(this.kind, await parseIndexFiles(this.folder, this.files));
  }

  /** May be called again, to take in what others have published since. */
  async load(signal: AbortSignal): Promise<void> {
    const { folder, kind } = this;
    const [files] = await Promise.all([readIndexFiles(folder, kind, signal), refuseComposite(folder, kind, signal)]);
    if (areSame(files, this.files)) return;
    this.files = files;
    if (this.append) this.index = await this.stored();
  }

  /** Leaves one form of the index, as Eclipse would prefer an outdated other one. */
  async save(changes: Changes, { name, defaultName, compress, properties }: Saving, { warn }: Run): Promise<void> {
    const { folder, kind, index, files } = this;
    index.attributes.name =
      name ?? index.attributes.name ?? defaultName ?? `${folder.path} - ${kind === 'content' ? 'metadata' : kind}`;
    index.setProperties({ 'p2.timestamp': String(Date.now()), 'p2.compressed': String(compress), ...properties });
    const xml = Buffer.from(index.print());
    const file = `${kind}.${compress ? 'jar' : 'xml'}`;
    const bytes = compress ? await packZip([{ name: `${kind}.xml`, content: xml }]) : xml;
    await changes.replace(below(folder, file), bytes, files.get(file));
    await this.updateHints(changes);
    for (const [other, old] of files) {
      if (other !== file) await changes.replace(below(folder, other), undefined, old);
      if (other.endsWith('.xz'))
        warn(`${shown(below(folder, other))} is replaced by ${file}: xz is read, but not written.`);
    }
  }

  /** p2.index tells Eclipse which files to look for. The name `content.xml` there stands for the jar too. */
  private async updateHints(changes: Changes): Promise<void> {
    const place = below(this.folder, 'p2.index');
    const old = await read(place, 1 << 20).catch(unless('not-found'));
    if (!old) return;
    const key = `${NOUNS[this.kind]}.repository.factory.order`;
    const text = decode(old);
    const updated = text.replace(new RegExp(`^[ \\t]*${key}\\b.*`, 'm'), `${key}=${this.kind}.xml,\\!`);
    if (updated !== text) await changes.replace(place, Buffer.from(updated), old);
  }
}
