import * as z from 'zod';
import { printable, quoted } from '../text/printable';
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

const expected = (kind: string): { error: (issue: { input?: unknown }) => string } => ({
  error: ({ input }) => (input === undefined ? 'is missing' : `must be ${kind}`),
});
const text = (longest: number): z.ZodString =>
  z.string(expected('text')).max(longest, `can have at most ${longest.toLocaleString('en-US')} characters`);
const line = text(LONGEST_NAME).regex(/\S/, 'is empty');
const link = z.string(expected('an id'));
const order = z.number(expected('a number')).optional();
const flag = z.boolean(expected('true or false')).optional();
const name = line.refine((value) => printable(value) === value, 'has a control character');
const PORT = 'must be a whole number from 1 to 65535';

const SCHEMAS = {
  [CONNECTION]: z.object({
    name,
    // What OpenSSH refuses too: a host name gets into the ProxyCommand of the ssh config.
    host: text(255)
      .min(1, 'is empty')
      .regex(/^(?!-)[^\s\p{C}'`"$\\;&<>|(){},@]*$/u, 'must be a name or an address, without user, spaces or quotes'),
    port: z.int(PORT).min(1, PORT).max(65535, PORT).optional(),
    systemType: line,
    description: text(LONGEST_TEXT).optional(),
    charset: line.optional(),
  }),
  /** The id tells a default or private pool from a named one. */
  [FILTER_POOL]: z.object({ name, family: line }),
  [FILTER]: z.object({
    name,
    /** A pool or a filter of the same profile. */
    parent: link,
    /** Where it shows if a merge takes its parent away: in this pool, else in this family's default pool. */
    pool: link.optional(),
    family: line.optional(),
    order,
    type: line.optional(),
    strings: z.array(text(LONGEST_TEXT), expected('a list')).max(MOST_STRINGS, 'can be at most 1,000'),
    icon: text(LONGEST_TEXT).optional(),
    prompting: flag,
    locked: flag,
  }),
  [POOL_REFERENCE]: z.object({ connection: link, pool: link, order }),
};

export type ObjectType = keyof typeof SCHEMAS;
export type DataOf<Type extends ObjectType> = z.infer<(typeof SCHEMAS)[Type]>;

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
  const issue = isBuiltinType(type) ? SCHEMAS[type].safeParse(data).error?.issues[0] : undefined;
  return issue && `its ${String(issue.path[0] ?? 'data')} ${issue.message}`;
}

/** Why `profile` can't hold this object, as a clause. */
export function objectProblem(id: string, object: StoredObject, profile: Profile): string | undefined {
  if (!isValidId(id) || id === LOCAL_CONNECTION_ID) return 'its id is not allowed';
  if (object.type !== FILTER_POOL && parsePoolId(id)) return 'its id is that of a filter pool';
  if (profile.id !== OWN_PROFILE_ID && isOwnId(id)) return 'only your own profile can hold it';
  if (profile.shared && object.type === CONNECTION && object.data.systemType === 'local') {
    return 'a shared profile cannot hold a connection to this machine';
  }
  return dataProblem(object);
}

/** Which limit an object is past, as a clause. */
export function sizeProblem(object: object): string | undefined {
  if (isNestedDeeper(object, DEEPEST_DATA + 1)) return `it is nested more than ${DEEPEST_DATA} levels deep`;
  return JSON.stringify(object).length > LARGEST_OBJECT ? 'it has more than 262,144 characters' : undefined;
}
