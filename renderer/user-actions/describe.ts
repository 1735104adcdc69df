import type { HostState } from '../../app/tree/state';
import { compileCommandFor, type Library } from '../../app/user-actions/library';
import { COMPILE_COMMAND, type Runnable } from '../../app/user-actions/model';

const KINDS: Record<string, string> = { file: 'Files', folder: 'Folders' };

/** Where it shows, in a few words. */
export function placeOf(item: Runnable, library: Library): string {
  if (item.type === COMPILE_COMMAND) return item.data.extensions.map((extension) => `*.${extension}`).join(', ');
  const { on = '', patterns = [], fileTypes = [] } = item.data;
  const types = fileTypes.map(
    (id) => library.fileTypes.find((type) => type.id === id)?.data.name ?? 'a type that is gone',
  );
  const narrowed = [patterns, types].map((list) => list.join(', ')).filter(Boolean);
  return [KINDS[on] ?? 'Files and folders', narrowed.join(' and ')].filter(Boolean).join(': ');
}

/** The rest of what is worth knowing about it. */
export function notesOf(item: Runnable, library: Library, { catalog }: HostState): string {
  const { systemTypes = [], promptFirst, invokeOnce } = item.data;
  const systems = systemTypes.map((id) => catalog.systemTypes.find((type) => type.id === id)?.name ?? id);
  const isUsual =
    item.type === COMPILE_COMMAND && item.data.extensions.some((one) => compileCommandFor(library, one) === item);
  return [
    isUsual && 'Compile uses this',
    promptFirst && 'prompts',
    invokeOnce && 'once for all',
    item.profile && systems.join(', '),
  ]
    .filter(Boolean)
    .join(' · ');
}
