import { baseName } from '../../app/files/paths';
import type { Place } from '../../app/transfers/model';
import { currentExplorer } from '../host/store';

/** A file, or text that is in none. `name` is a file name, and chooses the syntax colours. */
export type Side = Place | { label: string; name: string; text: string };

export function nameOf(side: Side): string {
  return 'text' in side ? side.name : baseName(side.path);
}

export function labelOf(side: Side): string {
  if ('text' in side) return side.label;
  return `${currentExplorer().connection(side.connection)?.name ?? 'a connection that is gone'}:${side.path}`;
}
