import { parsePoolId } from '../../../app/profiles/ids';
import type { Profile, StoredObject, Workspace } from '../../../app/profiles/model';
import { describeObject, objectProblem } from '../../../app/profiles/objects';
import { holderOf } from '../../../app/profiles/workspace';
import { quoted } from '../../../app/text/printable';
import type { ObjectFile } from './folder-reader';
import { fileEnding } from './object-file';
import { versionOf } from './versions';

/** What of a shared folder takes part in a merge. */
export interface Admitted {
  theirs: Map<string, { name: string; object: StoredObject }>;
  /** The ids that stay as they are on both sides, as one side can't be trusted or read. */
  held: Set<string>;
  problems: string[];
}

/** The other profile that has the object, or the connection whose private pool it is. */
export function rivalOf(workspace: Workspace, profile: Profile, id: string): Profile | undefined {
  const holder = holderOf(workspace, id) ?? holderOf(workspace, parsePoolId(id)?.owner ?? id);
  return holder === profile ? undefined : holder;
}

function refusalOf(workspace: Workspace, profile: Profile, id: string, object: StoredObject): string | undefined {
  const problem = objectProblem(id, object, profile);
  if (problem) return problem;
  const rival = rivalOf(workspace, profile, id);
  // One that is unchanged was moved to the other profile here, and is about to be deleted there.
  if (!rival || profile.base?.[id] === versionOf(object)) return undefined;
  return `it belongs to your profile ${quoted(rival.name)}`;
}

export function admit(workspace: Workspace, profile: Profile, files: ObjectFile[]): Admitted {
  const admitted: Admitted = { theirs: new Map(), held: new Set(), problems: [] };
  const { theirs, held, problems } = admitted;
  const unreadable: string[] = [];
  for (const file of files) {
    if ('problem' in file) {
      problems.push(file.problem);
      unreadable.push(file.name.toLowerCase());
      continue;
    }
    const { id, name, object } = file;
    const twin = theirs.get(id)?.name;
    const refusal = twin ? `${quoted(twin)} has the same id` : refusalOf(workspace, profile, id, object);
    if (refusal) {
      problems.push(`The ${describeObject(id, object)} in ${quoted(name)} is left out: ${refusal}.`);
      held.add(id);
    } else {
      theirs.set(id, { name, object });
    }
  }
  for (const [id, object] of Object.entries(profile.objects)) {
    const problem = profile.base?.[id] === versionOf(object) ? undefined : objectProblem(id, object, profile);
    if (!problem) continue;
    problems.push(`The ${describeObject(id, object)} is not shared: ${problem}.`);
    held.add(id);
  }
  if (unreadable.length > 0) holdUnreadable(admitted, profile, unreadable);
  for (const id of held) theirs.delete(id);
  return admitted;
}

/** A file that can't be read is known by its name. If it isn't, it may be any object that seems to be gone. */
function holdUnreadable({ theirs, held }: Admitted, { objects, base = {} }: Profile, names: string[]): void {
  const absent = [...Object.keys(objects), ...Object.keys(base)].filter((id) => !theirs.has(id));
  const byEnding = new Map(absent.map((id) => [fileEnding(id), id]));
  const owners = names.map((name) => byEnding.get(name.slice(-fileEnding('').length)));
  for (const id of owners) if (id !== undefined) held.add(id);
  if (owners.includes(undefined)) for (const id of absent) if (Object.hasOwn(base, id)) held.add(id);
}
