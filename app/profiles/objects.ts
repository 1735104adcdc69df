import { printable, quoted } from '../text/printable';
import { type Check, type Checked, flag, listOf, number, optional, port, recordOf, text } from './field-checks';
import { isOwnId, isValidId, parsePoolId } from './ids';
import { isNestedDeeper } from './json';
import { LOCAL_CONNECTION_ID, OWN_PROFILE_ID, type Profile, type StoredObject } from './model';
import { LONGEST_NAME } from './names';

export const CONNECTION = 'yonder.connection';
export const FILTER_POOL = 'yonder.filterPool';
export const FILTER = 'yonder.filter';
export const POOL_REFERENCE = 'yonder.poolReference';

const LARGEST_OBJECT = 256 * 1024;
const DEEPEST_DATA = 32;
const MOST_STRINGS = 1000;
const LONGEST_TEXT = 10_000;

// What OpenSSH refuses too: a host name gets into the ProxyCommand of the ssh config.
const NOT_A_HOST = /^-|[\s\p{C}'`"$\\;&<>|(){},@]/u;

/** System types match in any case, and by their long ids too. */
const LOCAL_TYPE = /(^|\.)local$/i;

const emptiness = (value: string): string | undefined => (value.trim() === '' ? 'is empty' : undefined);
const line = text(LONGEST_NAME, emptiness);
const name = text(LONGEST_NAME, (value) => (printable(value) === value ? emptiness(value) : 'has a control character'));
const host = text(255, (value) =>
  NOT_A_HOST.test(value) ? 'must be a host name or address, without user, spaces or quotes' : emptiness(value),
);
const longText = text(LONGEST_TEXT);
const order = optional(number);

const SCHEMAS = {
  [CONNECTION]: {
    name,
    host,
    port: optional(port),
    systemType: line,
    description: optional(longText),
    charset: optional(line),
    /** Of its system type. */
    settings: optional(recordOf(longText, MOST_STRINGS)),
  },
  /** The id tells a default or private pool from a named one. */
  [FILTER_POOL]: { name, family: line },
  [FILTER]: {
    name,
    /** A pool or a filter of the same profile. */
    parent: longText,
    /** Where it shows if a merge takes its parent away: in this pool, else in this family's default pool. */
    pool: optional(longText),
    family: optional(line),
    order,
    type: optional(line),
    strings: listOf(longText, MOST_STRINGS),
    icon: optional(longText),
    prompting: optional(flag),
    locked: optional(flag),
  },
  [POOL_REFERENCE]: { connection: longText, pool: longText, order },
};

export type ObjectType = keyof typeof SCHEMAS;
export type DataOf<Type extends ObjectType> = Checked<(typeof SCHEMAS)[Type]>;

const KINDS: Record<ObjectType, string> = {
  [CONNECTION]: 'connection',
  [FILTER_POOL]: 'filter pool',
  [FILTER]: 'filter',
  [POOL_REFERENCE]: 'pool reference',
};

export const BUILTIN_TYPES = Object.keys(SCHEMAS) as ObjectType[];

export function isBuiltinType(type: string): type is ObjectType {
  return Object.hasOwn(SCHEMAS, type);
}

export function kindOf(type: string): string {
  return isBuiltinType(type) ? KINDS[type] : printable(type.slice(0, LONGEST_NAME));
}

export function nameOf(id: string, { data }: StoredObject): string {
  return (typeof data.name === 'string' ? data.name : id).slice(0, LONGEST_NAME);
}

/** As in `filter "Logs"`. */
export function describeObject(id: string, object: StoredObject): string {
  return `${kindOf(object.type)} ${quoted(nameOf(id, object))}`;
}

/** What is wrong with the data of one of our types, as a clause. Keys that we don't know are fine. */
export function dataProblem({ type, data }: StoredObject): string | undefined {
  if (!isBuiltinType(type)) return undefined;
  const schema: Record<string, Check<unknown>> = SCHEMAS[type];
  for (const key in schema) {
    const problem = schema[key]?.(data[key]);
    if (problem) return `its ${key} ${problem}`;
  }
  return undefined;
}

/** Why `profile` can't hold this object, as a clause. */
export function objectProblem(id: string, object: StoredObject, profile: Profile): string | undefined {
  if (!isValidId(id) || id === LOCAL_CONNECTION_ID) return 'its id is not allowed';
  if (object.type !== FILTER_POOL && parsePoolId(id)) return 'its id is that of a filter pool';
  if (profile.id !== OWN_PROFILE_ID && isOwnId(id)) return 'only your own profile can hold it';
  if (profile.shared && object.type === CONNECTION && LOCAL_TYPE.test(String(object.data.systemType).trim())) {
    return 'a shared profile cannot hold a connection to this machine';
  }
  return dataProblem(object);
}

/** Which limit an object is past, as a clause. */
export function sizeProblem(object: object): string | undefined {
  if (isNestedDeeper(object, DEEPEST_DATA + 1)) return `it is nested more than ${DEEPEST_DATA} levels deep`;
  return JSON.stringify(object).length > LARGEST_OBJECT ? 'it has more than 262,144 characters' : undefined;
}
