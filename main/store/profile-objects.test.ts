import { expect, test } from 'vitest';
import { exportProfile, importExchange } from '../../app/profiles/exchange';
import { SharedObjectFactory } from '../../app/profiles/shared-object-factory';
import { refusal } from '../../app/profiles/testing/workspaces';
import { scratchFolder } from '../../e2e/hosts/scratch';
import { approve, createProfileObjects, pendingApprovals } from './profile-objects';
import { member } from './testing/stores';

const factory = new SharedObjectFactory();
const createInstance = (_, [data]) => (data.command ? `runs ${data.command}` : null);
for (const [name, properties] of Object.entries({ action: { runsCommand: 'true' }, note: {} })) {
  factory.addDescription({ name, description: '', properties, instantiator: { createInstance } });
}

async function user(folder = scratchFolder('team')) {
  const person = await member(folder);
  const objects = createProfileObjects(person.store, factory);
  return {
    ...person,
    ...objects,
    folder,
    usable: async (type = 'action') => (await objects.list(type)).map(({ instance }) => instance),
    pending: () => pendingApprovals(person.store.workspace, factory),
  };
}

test('objects are added, replaced and removed, and what the instantiator refuses is left out', async () => {
  const ann = await user();
  const id = await ann.put('note', { command: 'a' }, { profile: 'team' });
  await ann.put('note', { command: 'b' }, { id });
  await ann.put('note', {});
  expect(await ann.list('note')).toEqual([{ id, profile: 'Team', data: { command: 'b' }, instance: 'runs b' }]);
  await expect(ann.remove('action', id)).rejects.toEqual(refusal('conflict', 'note'));
  await expect(ann.put('note', {}, { profile: 'None' })).rejects.toEqual(refusal('not-found', '"None"'));
  await expect(ann.put('yonder.connection', { name: 'x' })).rejects.toEqual(refusal('invalid', 'host is missing'));
  await ann.remove('note', id);
  expect(await ann.list('note')).toEqual([]);
});

test('a shared command waits for approval, and again when it changes', async () => {
  const ann = await user();
  const bob = await user(ann.folder);
  const id = await ann.put('action', { command: 'make' }, { profile: 'Team' });
  await ann.put('note', { command: 'nothing' }, { profile: 'Team' });
  await ann.sync();
  await bob.sync();
  expect([await ann.usable(), await bob.usable(), await bob.usable('note')]).toEqual([
    ['runs make'],
    [],
    ['runs nothing'],
  ]);
  expect(bob.pending()).toEqual([{ id, type: 'action', profile: 'Team', data: { command: 'make' } }]);
  await bob.store.update((draft) => approve(draft, id));
  expect([await bob.usable(), bob.pending()]).toEqual([['runs make'], []]);

  await ann.put('action', { command: 'rm' }, { id });
  await ann.sync();
  await bob.sync();
  await expect(bob.store.update((draft) => approve(draft, id, { command: 'make' }))).rejects.toEqual(
    refusal('conflict', 'has changed'),
  );
  await bob.edit((editor) => editor.setProfileFolder(bob.team, undefined));
  expect([await bob.usable(), bob.pending().length]).toEqual([[], 1]);
});

test('of two versions in conflict, only the own one runs', async () => {
  const ann = await user();
  const bob = await user(ann.folder);
  await ann.put('action', { command: 'ann' }, { id: 'x', profile: 'Team' });
  await bob.put('action', { command: 'bob' }, { id: 'x', profile: 'Team' });
  for (const person of [ann, bob, ann]) await person.sync();
  expect([await ann.usable(), await bob.usable()]).toEqual([['runs ann'], ['runs bob']]);
  await bob.edit((editor) => editor.resolveConflict(bob.store.workspace.conflicts[0], 'ours'));
  for (const person of [bob, ann]) await person.sync();
  expect([await ann.usable(), await bob.usable()]).toEqual([[], ['runs bob']]);
});

test('an imported command waits for approval, and the own ones do not when their profile is shared', async () => {
  const [ann, bob] = [await user(), await user()];
  const mine = await ann.edit((editor) => editor.addProfile('Mine'));
  await ann.put('action', { command: 'make' }, { profile: 'Mine' });
  await ann.edit((editor) => editor.setProfileFolder(mine, { connection: 'local', folder: scratchFolder('team') }));
  await ann.sync();
  const text = await ann.edit((editor) => exportProfile(editor.inventory, mine));
  await bob.edit((editor) => importExchange(editor, text, 'mine.json'));
  expect([await ann.usable(), await bob.usable(), bob.pending().length]).toEqual([['runs make'], [], 1]);
});
