import { parseEnablesFor } from '../menus/enables-for';
import { type Check, type Checked, flag, listOf, number, optional, text } from '../profiles/field-checks';
import type { StoredObject } from '../profiles/model';
import { LONGEST_NAME, nameProblem } from '../profiles/names';

export const USER_ACTIONS_PLUGIN = 'yonder.userActions';
export const USER_ACTION = 'yonder.userAction';
export const COMPILE_COMMAND = 'yonder.compileCommand';
export const FILE_TYPE = 'yonder.fileType';
export const ITEM_TYPES = [USER_ACTION, COMPILE_COMMAND, FILE_TYPE] as const;

/** Among name patterns, it stands for every name without a dot. */
export const NO_EXTENSION = '*.';

const LONGEST_COMMAND = 10_000;
const MOST_LISTED = 200;

const filled = (value: string): string | undefined => (value.trim() === '' ? 'is empty' : undefined);
const words = listOf(text(LONGEST_NAME, filled), MOST_LISTED);
const named = {
  name: text(LONGEST_NAME, (value) => nameProblem(value, []) && 'is empty or has a control character'),
  order: optional(number),
};
const runnable = {
  ...named,
  command: text(LONGEST_COMMAND, filled),
  comment: optional(text(1000)),
  systemTypes: optional(words),
  promptFirst: optional(flag),
  refreshAfter: optional(flag),
  invokeOnce: optional(flag),
};

const SCHEMAS = {
  [USER_ACTION]: {
    ...runnable,
    /** Without it, the action is for both. */
    on: optional(text(LONGEST_NAME, (value) => (/^(file|folder)$/.test(value) ? undefined : 'must be file or folder'))),
    patterns: optional(words),
    /** The ids of named file types. */
    fileTypes: optional(words),
    enablesFor: optional(text(LONGEST_NAME, (value) => (parseEnablesFor(value) ? undefined : 'is not a count'))),
  },
  [COMPILE_COMMAND]: { ...runnable, extensions: words },
  [FILE_TYPE]: { ...named, patterns: words },
};

export type ItemType = keyof typeof SCHEMAS;
export type ItemData<Type extends ItemType> = Checked<(typeof SCHEMAS)[Type]>;

/** A user action, a compile command or a named file type. */
export interface Item<Type extends ItemType = ItemType> {
  id: string;
  type: Type;
  data: ItemData<Type>;
  /** The id of its profile. One that ships with Yonder has none. */
  profile?: string;
  /** The user has taken it out of their own menus. */
  hidden?: boolean;
  /** Someone else wrote it, and the user has not approved it as it is now. */
  withheld?: boolean;
}

export type UserAction = Item<typeof USER_ACTION>;
export type CompileCommand = Item<typeof COMPILE_COMMAND>;
export type FileType = Item<typeof FILE_TYPE>;
export type Runnable = UserAction | CompileCommand;

export const NOUNS: Record<ItemType, string> = {
  [USER_ACTION]: 'user action',
  [COMPILE_COMMAND]: 'compile command',
  [FILE_TYPE]: 'file type',
};

export function isItemType(type: string): type is ItemType {
  return Object.hasOwn(SCHEMAS, type);
}

/** What is wrong with the data, as a clause. Keys that we don't know are fine. */
export function itemProblem(type: ItemType, data: StoredObject['data']): string | undefined {
  for (const [key, check] of Object.entries<Check<unknown>>(SCHEMAS[type])) {
    const problem = check(data[key]);
    if (problem) return `its ${key} ${problem}`;
  }
  return undefined;
}
