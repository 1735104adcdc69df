import { YonderError } from '../../../app/errors';
import { newId } from '../../../app/profiles/ids';
import { copyJson, sameJson } from '../../../app/profiles/json';
import type { StoredObject } from '../../../app/profiles/model';
import { foldName } from '../../../app/profiles/names';
import { quoted } from '../../../app/text/printable';
import { nextOrder, rememberCompile, setHidden } from '../../../app/user-actions/editing';
import { readLibrary } from '../../../app/user-actions/library';
import {
  COMPILE_COMMAND,
  FILE_TYPE,
  type ItemType,
  itemProblem,
  NOUNS,
  USER_ACTION,
} from '../../../app/user-actions/model';
import { SHIPPED_FILE_TYPES } from '../../../app/user-actions/shipped';
import { ALREADY_THERE, type ImportRun, settleName } from './import-run';
import type { RseProfile } from './source';

type Data = StoredObject['data'];

const MOST_ITEMS = 2000;

const withoutNameAndOrder = ({ name: _name, order: _order, ...rest }: Data): Data => rest;

/** The id that it has here, and whether it is new. A command waits for approval, like any that is imported. */
function importItem(
  run: ImportRun,
  source: RseProfile,
  type: ItemType,
  given: { name: string },
): { id: string; isNew: boolean } | undefined {
  return run.attempt(NOUNS[type], given.name, () => {
    const wanted = copyJson(given as Data);
    const problem = itemProblem(type, { ...wanted, name: 'any' });
    if (problem) throw new YonderError('invalid', `It is not valid: ${problem}.`);
    const profileId = run.profileId(source);
    const { workspace } = run.editor.inventory;
    const stored = Object.entries(workspace.profiles.find(({ id }) => id === profileId)?.objects ?? {});
    const rivals = [...stored.map(([id, object]) => ({ id, ...object })), ...SHIPPED_FILE_TYPES].filter(
      (other) => other.type === type && (other.data as Data).on === wanted.on,
    );
    const { name, existing } = settleName(
      given.name,
      (candidate) => rivals.find(({ data }) => foldName(String(data.name)) === foldName(candidate)),
      ({ data }) => sameJson(withoutNameAndOrder(data as Data), withoutNameAndOrder(wanted)),
    );
    if (existing) {
      run.skip(NOUNS[type], given.name, ALREADY_THERE);
      return { id: existing.id, isNew: false };
    }
    const id = newId();
    run.editor.putObject(id, { type, data: { ...wanted, name, order: nextOrder(workspace, type) } }, profileId);
    run.report.added.push(`${NOUNS[type].replace(/^./, (first) => first.toUpperCase())} ${quoted(name)}`);
    if (type !== FILE_TYPE) run.report.commands = (run.report.commands ?? 0) + 1;
    return { id, isNew: true };
  });
}

/** Of RSE's own file types, only those come along that an action uses. */
export function importCommands(run: ImportRun, source: RseProfile): void {
  if (!source.commands) return;
  const { actions, compileCommands, fileTypes } = source.commands;
  if (actions.length + compileCommands.length + fileTypes.length > MOST_ITEMS) {
    run.skip('setting', source.name, 'It has over 2,000 user actions, compile commands and file types.');
    return;
  }
  const { workspace } = run.editor.inventory;
  const typeIds = new Map<string, string | undefined>();
  for (const { name, patterns, isStock } of fileTypes) {
    const data = { name, patterns };
    if (isStock && !actions.some(({ typeNames }) => typeNames.includes(name))) continue;
    typeIds.set(name, importItem(run, source, FILE_TYPE, data)?.id);
  }
  for (const { data, typeNames, hidden } of actions) {
    const shippedId = (name: string): string | undefined =>
      SHIPPED_FILE_TYPES.find((type) => foldName(type.data.name) === foldName(name))?.id;
    // A type that is not defined fits no file, here as in RSE.
    const ids = typeNames.map((name) => typeIds.get(name) ?? shippedId(name) ?? name);
    const made = importItem(run, source, USER_ACTION, { ...data, ...(ids.length > 0 && { fileTypes: ids }) });
    if (made?.isNew && hidden) setHidden(workspace, made.id, true);
  }
  for (const { data, hidden, lastUsedFor } of compileCommands) {
    const made = importItem(run, source, COMPILE_COMMAND, data);
    if (!made?.isNew) continue;
    if (hidden) setHidden(workspace, made.id, true);
    const { lastCompiled } = readLibrary(workspace);
    rememberCompile(
      workspace,
      made.id,
      lastUsedFor.filter((extension) => !lastCompiled.has(extension)),
    );
  }
}
