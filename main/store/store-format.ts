import * as z from 'zod';
import { YonderError } from '../../app/errors';
import { isNestedDeeper, isRecord } from '../../app/profiles/json';
import { OWN_PROFILE_ID, type Profile, type StoredObject, type Workspace } from '../../app/profiles/model';
import {
  DEEPEST_FILE,
  FORMAT_VERSION,
  isStoredObject,
  parseJson,
  parseVersioned,
} from '../../app/profiles/versioned-file';
import { emptyWorkspace } from '../../app/profiles/workspace';
import { printable } from '../../app/text/printable';

const texts = z.record(z.string(), z.string());

// What an object's data must be is up to its type: one bad object doesn't make the file damaged.
const objects = z.custom<Record<string, StoredObject>>(
  (value) => isRecord(value) && Object.values(value).every(isStoredObject),
  'each object needs a type and data',
);

const profile = z.looseObject({
  id: z.string(),
  name: z.string(),
  active: z.boolean().default(true),
  shared: z.looseObject({ connection: z.string(), folder: z.string() }).optional(),
  objects: objects.default(() => ({})),
  base: texts.optional(),
});

const settings = z.looseObject({
  user: z.string().optional(),
  identityFile: z.string().optional(),
  transport: z.enum(['builtin', 'system']).optional(),
  offline: z.boolean().optional(),
  asRoot: z.boolean().optional(),
});

const workspace = z.looseObject({
  profiles: z
    .array(profile)
    .refine((all) => new Set(all.map(({ id }) => id)).size === all.length, 'two profiles have the same id'),
  connectionSettings: z.record(z.string(), settings).prefault({}),
  preferences: z
    .looseObject({
      toggles: z.record(z.string(), z.boolean()).prefault({}),
      disabledPlugins: z.array(z.string()).prefault([]),
      pluginFolders: z.array(z.string()).prefault([]),
    })
    .prefault({}),
  conflicts: z
    .array(z.looseObject({ profile: z.string(), name: z.string(), theirs: z.string(), ours: z.string() }))
    .prefault([]),
  approvals: texts.prefault({}),
});

function withOwnFirst(profiles: Profile[]): Profile[] {
  const own = profiles.filter(({ id }) => id === OWN_PROFILE_ID).map((found) => ({ ...found, active: true }));
  return [...(own.length > 0 ? own : emptyWorkspace().profiles), ...profiles.filter(({ id }) => id !== OWN_PROFILE_ID)];
}

/** Keeps the keys that it doesn't know. Throws as `parseVersioned` does. */
export function parseStore(text: string, fileName: string): Workspace {
  const { version: _, ...content } = parseVersioned(text, fileName);
  const parsed = workspace.safeParse(content);
  if (parsed.success) return { ...parsed.data, profiles: withOwnFirst(parsed.data.profiles) };
  const [issue] = parsed.error.issues;
  throw new YonderError('invalid', printable(`${fileName} is wrong at ${issue?.path.join('.')} (${issue?.message}).`));
}

/** As much of a newer store as can be shown: all of it if it still has our shape, else nothing. */
export function peekAtNewerStore(text: string): Workspace | undefined {
  const content = parseJson(text, 'The store');
  const parsed = workspace.safeParse(content).data;
  if (!parsed || isNestedDeeper(content, DEEPEST_FILE)) return undefined;
  return { ...parsed, profiles: withOwnFirst(parsed.profiles) };
}

export function printStore(content: Workspace): string {
  return `${JSON.stringify({ version: FORMAT_VERSION, ...content }, null, 2)}\n`;
}
