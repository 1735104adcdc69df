import { setMaxListeners } from 'node:events';
import type { Ui } from '../../app/api/types/ui';
import { YonderError } from '../../app/errors';
import { parentPath } from '../../app/files/paths';
import { quoted } from '../../app/text/printable';
import type { CopyRequest, SyncOptions } from '../../app/transfers/model';
import type { Attributes } from '../connectors/files/file-system';
import { explain, ignore, isRefusal, Refusal, unlessRefused } from '../connectors/files/refusal';
import { checked } from '../connectors/files/system-provider';
import { describe, describeIfThere } from './entries';
import { Gate } from './gate';
import { type OnMarker, Overlap } from './overlap';
import type { Reach } from './reach';
import { Side } from './side';

/** The connections that one piece of work uses. */
export class Sides {
  private readonly opened = new Map<string, Promise<Side>>();

  constructor(
    private readonly reach: Reach,
    private readonly ui: () => Ui,
    private readonly signal?: AbortSignal,
  ) {
    if (signal) setMaxListeners(0, signal);
  }

  get(connection: string): Promise<Side> {
    const { signal } = this;
    const side =
      this.opened.get(connection) ??
      this.reach(connection, { ui: this.ui(), signal }).then((access) => Side.open(connection, access, signal));
    this.opened.set(connection, side);
    return side;
  }

  close(lost = false): void {
    for (const opening of this.opened.values()) {
      opening.then(
        (side) => side.close(lost),
        () => {},
      );
    }
    this.opened.clear();
  }
}

/** An item of a request, as it is now. */
export interface Top {
  from: Side;
  to: Side;
  source: string;
  target: string;
  /** Or why it cannot be looked at. */
  attributes: Attributes | Refusal;
  old?: Attributes;
}

type Subject = CopyRequest | { kind: 'sync'; plan: SyncOptions };

export function itemsOf(request: Subject): CopyRequest['items'] {
  return request.kind === 'sync' ? [request.plan] : request.items;
}

/** Looks at each source and target, in the order of the request. Throws for what is refused as a whole. */
export async function survey(sides: Sides, request: Subject, onMarker?: OnMarker): Promise<Top[]> {
  const isSync = request.kind === 'sync';
  const verb = isSync ? 'synchronize' : request.kind;
  const rules = { verb, strict: isSync, keepsBoth: !isSync && request.onClash === 'keep-both' };
  const overlap = new Overlap(onMarker);
  const tops: Top[] = [];
  await new Gate(256).each(itemsOf(request).entries(), async ([index, item]) => {
    const [source, target] = [checked(item.source.path), checked(item.target.path)];
    const [from, to] = await Promise.all([sides.get(item.source.connection), sides.get(item.target.connection)]);
    if (index === 0) Promise.all([overlap.chain(from, source), overlap.chain(to, parentPath(target))]).catch(ignore);
    let [attributes, old] = await Promise.all([
      (isSync ? from.system.stat(source) : describe(from.system, source)).catch((error: unknown) => {
        if (!isRefusal(error)) throw error;
        return error;
      }),
      unlessRefused(describeIfThere(to.system, target)),
    ]);
    if (!(attributes instanceof Refusal)) {
      // The user named this link, so a folder merges into the one that it leads to.
      const behind =
        old?.kind === 'link' && attributes.kind === 'folder' && (await unlessRefused(to.system.stat(target)));
      if (behind && behind.kind === 'folder') old = behind;
      await overlap.check([from, source, attributes], [to, target, old], rules);
    }
    if (isSync) checkFolders(source, attributes, target, old);
    tops[index] = { from, to, source, target, attributes, old };
  });
  return tops;
}

function checkFolders(source: string, attributes: Attributes | Refusal, target: string, old?: Attributes): void {
  if (attributes instanceof Refusal) throw explain(attributes, `synchronize ${quoted(source)}`);
  const other = attributes.kind !== 'folder' ? source : old && old.kind !== 'folder' ? target : undefined;
  if (other) throw new YonderError('not-a-folder', `Cannot synchronize ${quoted(other)}: it is not a folder.`);
}
