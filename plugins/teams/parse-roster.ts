import { quote, refusal } from '../shared/refusal';
import { ROSTER_VERSION, type Roster } from './roster';

const MAX_DEPTH = 32;

type Entry = Record<string, unknown>;

/** A fault in the file, as the end of a sentence. */
class Damage extends Error {}

function isEntry(value: unknown): value is Entry {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function checkText(value: unknown, place: string, mayBeEmpty = false): string {
  // People write an id or a department number without quotes.
  if (typeof value !== 'string' && !Number.isSafeInteger(value)) throw new Damage(`${place} must be text`);
  const text = String(value).trim();
  if (text === '' && !mayBeEmpty) throw new Damage(`${place} is empty`);
  return text;
}

function checkList<T>(value: unknown, place: string, check: (item: unknown, place: string) => T): T[] {
  if (!Array.isArray(value)) throw new Damage(`${place} must be a list`);
  return value.map((item, index) => check(item, `${place}[${index}]`));
}

function checkTexts(value: unknown, place: string): string[] {
  return [...new Set(checkList(value ?? [], place, checkText))];
}

/** Keys that we don't know are kept, so that they are written back. */
function checkEntries<T>(
  value: unknown,
  list: string,
  checkRest: (entry: Entry, place: string) => T,
): (T & { id: string; name: string })[] {
  const ids = new Set<string>();
  return checkList(value, list, (entry, place) => {
    if (!isEntry(entry)) throw new Damage(`${place} must be an object`);
    const id = checkText(entry.id, `${place}.id`);
    if (ids.has(id)) throw new Damage(`${place} repeats the id ${quote(id)}`);
    ids.add(id);
    return { ...entry, id, name: checkText(entry.name, `${place}.name`), ...checkRest(entry, place) };
  });
}

function checkRoster(root: Entry): Roster {
  if (root.version !== ROSTER_VERSION) throw new Damage(`its version must be ${ROSTER_VERSION}`);
  const developers = checkEntries(root.developers, 'developers', (entry, place) => ({
    department: checkText(entry.department ?? '', `${place}.department`, true),
    roles: checkTexts(entry.roles, `${place}.roles`),
  }));
  const known = new Set(developers.map(({ id }) => id));
  const teams = checkEntries(root.teams, 'teams', (entry, place) => {
    const members = checkTexts(entry.developers, `${place}.developers`);
    const stranger = members.find((id) => !known.has(id));
    if (stranger) throw new Damage(`${place} has the developer ${quote(stranger)}, who is not in "developers"`);
    return { developers: members };
  });
  return { ...root, version: ROSTER_VERSION, teams, developers };
}

function checkDepth(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > MAX_DEPTH) throw new Damage(`it is nested more than ${MAX_DEPTH} deep`);
  for (const member of Object.values(value)) checkDepth(member, depth + 1);
}

function parseObject(text: string): Entry {
  if (text.trim() === '') throw new Damage('it is empty');
  let root: unknown;
  try {
    root = JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const line = position && text.slice(0, Number(position)).split('\n').length;
    throw new Damage(`it is not valid JSON${line ? ` on line ${line}` : ''}`);
  }
  if (!isEntry(root)) throw new Damage('it must hold an object');
  checkDepth(root, 1);
  return root;
}

/** `name` is what errors call the file. */
export function parseRoster(text: string, name: string): Roster {
  try {
    const root = parseObject(text);
    if (typeof root.version === 'number' && root.version > ROSTER_VERSION) {
      const versions = `version ${root.version}, but this Teams reads version ${ROSTER_VERSION}`;
      throw refusal('unsupported', `${name} has ${versions}. Update Yonder.`);
    }
    return checkRoster(root);
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    throw refusal('invalid', `${name} is damaged: ${error.message}. Mend it, or remove it to start afresh.`);
  }
}
