import { type LinkedText, MOST_LINKED_LINES, type ProblemSet, type Reference } from '../../app/console/model';
import { addReference } from '../../app/console/references';
import { Emitter } from '../../app/emitter';

const MOST_OWNERS = 200;

/** What output and plug-ins have brought to light: the problems by owner, and plug-ins' links by the text of their line. */
export class Board {
  readonly sets = new Map<string, ProblemSet>();
  readonly lines = new Map<string, LinkedText>();
  /** Where make went in the last run, by `placeKey` of where that started. */
  readonly trails = new Map<string, string[]>();
  readonly changed = new Emitter<{ set: ProblemSet } | { line: LinkedText }>();

  put(set: ProblemSet): void {
    const existed = this.sets.delete(set.owner);
    if (set.problems.length > 0) this.sets.set(set.owner, set);
    if (existed || set.problems.length > 0) this.changed.emit({ set });
    for (const oldest of this.sets.values()) if (this.sets.size > MOST_OWNERS) this.remove(oldest);
  }

  clear(): void {
    for (const set of this.sets.values()) this.remove(set);
  }

  link(text: string, link: Reference): void {
    const line = { text, links: [link] };
    for (const earlier of this.lines.get(text)?.links ?? []) addReference(line.links, earlier);
    this.lines.delete(text);
    this.lines.set(text, line);
    if (this.lines.size > MOST_LINKED_LINES) this.lines.delete(this.lines.keys().next().value ?? '');
    this.changed.emit({ line });
  }

  keepTrail(key: string, folders: string[]): void {
    this.trails.delete(key);
    this.trails.set(key, folders);
    if (this.trails.size > MOST_OWNERS) this.trails.delete(this.trails.keys().next().value ?? '');
  }

  private remove(set: ProblemSet): void {
    this.sets.delete(set.owner);
    this.changed.emit({ set: { ...set, problems: [], omitted: 0 } });
  }
}

export const placeKey = (connection: string, folder: string): string => `${connection}\0${folder}`;

const boards = new WeakMap<object, Board>();

export function boardOf(host: object): Board {
  const board = boards.get(host) ?? new Board();
  boards.set(host, board);
  return board;
}
