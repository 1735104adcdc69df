import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { counted } from '../formats/text';
import { type Element, element, list } from '../formats/xml';
import { below, entriesOf, isSame, type Place, type Run, shown } from '../place';
import { type ArtifactKey, propertyElements, propertyOf } from '../units/unit';
import type { Changes } from './changes';
import { artifactPath } from './mappings';
import type { Repository } from './repository';

const SHA_256 = 'download.checksum.sha-256';

export interface Artifact {
  key: ArtifactKey;
  /** Where it was found, unless it was made. */
  source?: Place;
  /** Missing for a folder that is not copied. */
  bytes?: Uint8Array;
}

interface Pending {
  key: ArtifactKey;
  entry: Element;
  staged?: Place;
}

function entryFor({ key, bytes }: Artifact): Element {
  const size = bytes && String(bytes.length);
  const properties = propertyElements({
    'artifact.size': size,
    'download.size': size,
    'download.contentType': key.classifier === 'org.eclipse.update.feature' ? 'application/zip' : undefined,
    [SHA_256]: bytes && createHash('sha256').update(bytes).digest('hex'),
  });
  return element('artifact', { ...key }, [list('properties', properties)]);
}

function differ(a: Element, b: Element): boolean {
  return ['download.size', SHA_256].some((name) => {
    const [x, y] = [propertyOf(a, name), propertyOf(b, name)];
    return x !== undefined && y !== undefined && x !== y;
  });
}

/** The artifacts of one run, on their way into a repository. One that is published already is never replaced. */
export class Artifacts {
  private readonly pending = new Map<ArtifactKey, Pending>();
  private readonly inPlace = new Set<ArtifactKey>();
  private readonly listings = new Map<string, Promise<Set<string>>>();

  constructor(
    readonly repository: Repository,
    private readonly changes: Changes,
    readonly copies: boolean,
    private readonly run: Run,
  ) {}

  private placeOf(key: ArtifactKey): Place {
    return below(this.repository.folder, artifactPath(this.repository.index.entries('mappings'), key));
  }

  private async isThere(file: Place): Promise<boolean> {
    const folder = below(file, '..');
    const listing =
      this.listings.get(folder.path) ??
      entriesOf(folder, this.run.signal).then((entries) => new Set(entries.map(({ name }) => name)));
    this.listings.set(folder.path, listing);
    return (await listing).has(posix.basename(file.path));
  }

  private async isPublished({ key, entry }: Pending): Promise<boolean> {
    const listed = this.repository.index.find('artifacts', entry);
    // Eclipse keeps the artifacts of an installation as folders, or elsewhere.
    const isElsewhere = propertyOf(listed, 'artifact.folder') || listed?.source?.includes('artifact.reference');
    return listed !== undefined && (!!isElsewhere || (await this.isThere(this.placeOf(key))));
  }

  async stage(artifact: Artifact): Promise<void> {
    const { key, bytes, source } = artifact;
    const pending: Pending = { key, entry: entryFor(artifact) };
    this.pending.set(key, pending);
    if (source && isSame(source, this.placeOf(key))) this.inPlace.add(key);
    else if (bytes && this.copies && !(await this.isPublished(pending)))
      pending.staged = await this.changes.stage(this.repository.folder, bytes, this.run.signal);
  }

  /** Puts these staged artifacts in their places and into the index, and gives the numbers of entries and files. */
  async commit(keys: ArtifactKey[]): Promise<{ added: number; copied: number }> {
    const { index, folder } = this.repository;
    this.listings.clear();
    const moves: { staged: Place; target: Place }[] = [];
    let [added, absent] = [0, 0];
    for (const pending of keys.flatMap((key) => this.pending.get(key) ?? [])) {
      const { key, entry, staged } = pending;
      const [listed, target] = [index.find('artifacts', entry), this.placeOf(key)];
      const hasChanged = listed !== undefined && differ(listed, entry);
      if (hasChanged && this.inPlace.has(key)) {
        this.run.warn(`${key.id} ${key.version} has changed since it was published. Give it a new version.`);
        index.put('artifacts', entry);
      } else if (staged && !(await this.isPublished(pending))) {
        moves.push({ staged, target });
        if (hasChanged) index.put('artifacts', entry);
      } else if (hasChanged) {
        this.run.warn(`${key.id} ${key.version} is published already with other contents, which are kept.`);
      } else if (!listed && !(await this.isThere(target))) absent++;
      if (index.add('artifacts', entry)) added++;
    }
    if (absent > 0)
      this.run.warn(`${shown(folder)} lacks the files of ${counted(absent, 'artifact')}: only the index was written.`);
    await this.changes.install(folder, moves, this.run.signal);
    return { added, copied: moves.length };
  }
}
