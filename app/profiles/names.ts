import { printable, quoted } from '../text/printable';

export const LONGEST_NAME = 200;

/** Names that differ only in letter case or outer spaces count as one. */
export function foldName(name: string): string {
  return name.trim().toLowerCase();
}

/** Why `name` can't be given to a connection, pool, filter or profile, as a sentence. */
export function nameProblem(name: string, namesInUse: Iterable<string>): string | undefined {
  const trimmed = name.trim();
  if (trimmed === '') return 'Enter a name.';
  if (trimmed.length > LONGEST_NAME) return `A name can have at most ${LONGEST_NAME} characters.`;
  if (printable(trimmed) !== trimmed) return `The name ${quoted(trimmed)} has a control character.`;
  const folded = foldName(name);
  for (const used of namesInUse) {
    if (foldName(used) === folded) return `The name ${quoted(used)} is already in use.`;
  }
  return undefined;
}

/** The first of `name`, `name (note)`, `name (note 2)`… that is free. Without a note: `name (2)`… */
export function freeName(name: string, isTaken: (name: string) => boolean, note?: string): string {
  let candidate = name;
  for (let count = note ? 1 : 2; isTaken(candidate); count++) {
    const suffix = ` (${[note, count > 1 && count].filter(Boolean).join(' ')})`;
    const start = name.slice(0, LONGEST_NAME - suffix.length).replace(/\p{Cs}$/u, '');
    candidate = start + suffix;
  }
  return candidate;
}
