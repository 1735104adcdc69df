import { parentPath } from '../../app/files/paths';
import type { FileAccess } from '../host/remote';

const MOST_AT_ONCE = 20;
const [SHORTEST_WAIT_MS, LONGEST_WAIT_MS] = [500, 8000];

/** Tells the views what a transfer has changed: a few events at a time, and less often the more there is. */
export class Changes {
  private readonly pending = new Map<FileAccess, Map<string, 'created' | 'deleted'>>();
  private timer?: NodeJS.Timeout;
  private count = 0;

  add(access: FileAccess, kind: 'created' | 'deleted', path: string): void {
    const paths = this.pending.get(access) ?? new Map();
    this.pending.set(access, paths);
    if (paths.size <= MOST_AT_ONCE) paths.set(path, kind);
    this.count++;
    const wait = Math.min(SHORTEST_WAIT_MS + this.count / 5, LONGEST_WAIT_MS);
    this.timer ??= setTimeout(() => this.flush(), wait).unref();
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const [{ publish }, paths] of this.pending) {
      for (const [absoluteName, kind] of paths) {
        // Something created with no parent named makes every view of the connection look again.
        if (paths.size > MOST_AT_ONCE) {
          publish({ kind: 'created', absoluteName });
          break;
        }
        publish({ kind, absoluteName, parent: parentPath(absoluteName) });
      }
    }
    this.pending.clear();
  }
}
