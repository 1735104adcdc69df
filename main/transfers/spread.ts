import type { FileSystem, OpenFile, OpenMode } from '../connectors/files/file-system';
import { ignore } from '../connectors/files/refusal';
import type { Side } from './side';

export interface Opened {
  system: FileSystem;
  file: OpenFile;
}

/** One file, open on several channels. Work begins on the first, and the others join as they become ready. */
export class Spread {
  readonly further: OpenFile[] = [];
  private closed = false;
  private turn = 0;

  constructor(
    private readonly side: Side,
    readonly first: Opened,
    again?: { path: string; how: OpenMode },
  ) {
    if (again) this.widen(again.path, again.how).catch(ignore);
  }

  /** How many channels are in use. The one that the user browses on is left as soon as there is another. */
  get width(): number {
    return Math.max(1, this.further.length + (this.first.system === this.side.system ? 0 : 1));
  }

  next(): OpenFile {
    return this.further[this.turn++ % this.width] ?? this.first.file;
  }

  /** Closes all but the first. */
  async close(): Promise<void> {
    this.closed = true;
    await Promise.all(this.further.splice(0).map((file) => file.close()));
  }

  private async widen(path: string, how: OpenMode): Promise<void> {
    await this.side.widen();
    const join = async (lane: FileSystem): Promise<void> => {
      const file = await lane.open(path, how);
      if (this.closed) await file.close();
      else this.further.push(file);
    };
    if (!this.closed) await Promise.all(this.side.lanesBeside(this.first.system).map(join));
  }
}
