import { YonderError } from '../../app/errors';
import { joinPath, parentPath } from '../../app/files/paths';
import { quoted } from '../../app/text/printable';
import type { SyncPlan } from '../../app/transfers/model';
import type { Attributes } from '../connectors/files/file-system';

/** The steps of a sync, by the paths of their targets. */
export class Selection {
  readonly copies = new Set<string>();
  readonly deletes = new Set<string>();
  /** The folders that lead to a step. */
  private readonly ways = new Set<string>();

  constructor({ steps }: SyncPlan, root: string) {
    this.ways.add(root);
    for (const { action, path } of steps) {
      if (/(^|\/)\.{0,2}(\/|$)/.test(path)) {
        throw new YonderError('invalid', `${quoted(path)} is not a path inside the folder to synchronize.`);
      }
      const target = joinPath(root, path);
      (action === 'delete' ? this.deletes : this.copies).add(target);
      for (let way = parentPath(target); !this.ways.has(way); way = parentPath(way)) this.ways.add(way);
    }
  }

  leadsToCopy(path: string, kind: Attributes['kind']): boolean {
    return this.copies.has(path) || (kind === 'folder' && this.ways.has(path));
  }

  leadsToDelete(path: string, kind: Attributes['kind']): boolean {
    return this.deletes.has(path) || (kind === 'folder' && this.ways.has(path));
  }
}
