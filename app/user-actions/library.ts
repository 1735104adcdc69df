import { isApproved } from '../profiles/approvals';
import { isRecord } from '../profiles/json';
import type { Workspace } from '../profiles/model';
import { quoted } from '../text/printable';
import {
  COMPILE_COMMAND,
  type CompileCommand,
  FILE_TYPE,
  type FileType,
  type Item,
  type ItemType,
  isItemType,
  itemProblem,
  NOUNS,
  type Runnable,
  USER_ACTION,
  type UserAction,
} from './model';
import { SHIPPED_ACTIONS, SHIPPED_COMPILE_COMMANDS, SHIPPED_FILE_TYPES } from './shipped';

/** What the active profiles hold, in the order of the menu, followed by what ships. */
export interface Library {
  actions: UserAction[];
  compileCommands: CompileCommand[];
  fileTypes: FileType[];
  /** By extension, the id of the compile command that was used last. */
  lastCompiled: Map<string, string>;
  /** Stored objects that can't be used. */
  broken: { id: string; problem: string }[];
}

export function hiddenIds({ preferences: { hiddenActions } }: Workspace): string[] {
  return Array.isArray(hiddenActions) ? hiddenActions : [];
}

export function readLibrary(workspace: Workspace): Library {
  const stored: Item[] = [];
  const broken: Library['broken'] = [];
  for (const profile of workspace.profiles.filter(({ active }) => active)) {
    for (const [id, object] of Object.entries(profile.objects)) {
      const { type, data } = object;
      if (!isItemType(type)) continue;
      const problem = itemProblem(type, data);
      if (problem) {
        const what = `The ${NOUNS[type]} ${quoted(typeof data.name === 'string' ? data.name : id)}`;
        broken.push({ id, problem: `${what} of the profile ${quoted(profile.name)} is left out: ${problem}.` });
      } else {
        const withheld = type !== FILE_TYPE && !isApproved(workspace, profile, id, object);
        stored.push({ id, type, data: data as Item['data'], profile: profile.id, withheld });
      }
    }
  }
  stored.sort((a, b) => (a.data.order ?? 0) - (b.data.order ?? 0) || (a.id < b.id ? -1 : 1));
  const hidden = new Set(hiddenIds(workspace));
  function listed<Type extends ItemType>(type: Type, shipped: Item<Type>[]): Item<Type>[] {
    const own = stored.filter((item) => item.type === type) as Item<Type>[];
    const others = shipped.filter(({ id }) => !own.some((item) => item.id === id));
    return [...own, ...others].map((item) => ({ ...item, hidden: hidden.has(item.id) }));
  }
  const { lastCompiled } = workspace.preferences;
  return {
    actions: listed(USER_ACTION, SHIPPED_ACTIONS),
    compileCommands: listed(COMPILE_COMMAND, SHIPPED_COMPILE_COMMANDS),
    fileTypes: listed(FILE_TYPE, SHIPPED_FILE_TYPES),
    lastCompiled: new Map(isRecord(lastCompiled) ? Object.entries(lastCompiled) : []),
    broken,
  };
}

export function itemsOf({ actions, compileCommands, fileTypes }: Library): Item[] {
  return [...actions, ...compileCommands, ...fileTypes];
}

export function isOffered({ hidden, withheld }: Runnable): boolean {
  return !hidden && !withheld;
}

/** The command that Compile runs for an extension: the one used last, or else the first. */
export function compileCommandFor(library: Library, extension: string): CompileCommand | undefined {
  const fitting = library.compileCommands.filter((item) => isOffered(item) && item.data.extensions.includes(extension));
  return fitting.find(({ id }) => id === library.lastCompiled.get(extension)) ?? fitting[0];
}
