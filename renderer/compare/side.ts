import { baseName } from '../../app/files/paths';
import type { Place } from '../../app/transfers/model';

/** A file, or text that is in none. `name` is a file name, and chooses the syntax colours. */
export type Side = Place | { label: string; name: string; text: string };

export function nameOf(side: Side): string {
  return 'text' in side ? side.name : baseName(side.path);
}
