// Ties an editor to its tab, to what the user asks for, and to what happens to its file.

import type { Events } from '../../app/contract/messages';
import { isWithin } from '../../app/files/paths';
import { onEvent } from '../host/client';
import { currentExplorer, useHost } from '../host/store';
import { isPressed } from '../menu/bindings';
import { activateTab, updateTab, useTabs } from '../tabs/store';
import { commandsOf } from './commands';
import type { Editing } from './editing';
import { FILE_KEYS } from './keys';
import { looksOf, openSubject, type Subject, subjects, tabIdOf } from './subject';
import { goTo } from './text-view';

const editors = new Set<Editing>();

function isConnected(editing: Editing): boolean {
  const explorer = currentExplorer();
  const files = explorer.filesOf(editing.file.getState().place.connection);
  return files !== undefined && explorer.linkOf(files).status === 'connected';
}

function followChange(editing: Editing, { connection, subsystem, change }: Events['changed']): void {
  const { place } = editing.file.getState();
  if (connection !== place.connection || currentExplorer().configuration(subsystem)?.category !== 'files') return;
  if (change?.kind === 'renamed' && isWithin(place.path, change.absoluteName)) {
    const path = change.resource.absoluteName + place.path.slice(change.absoluteName.length);
    editing.file.setState({ place: { connection, path } });
  } else {
    const touched = change?.kind === 'renamed' ? change.resource.absoluteName : (change?.absoluteName ?? '/');
    if (isWithin(place.path, touched) && isConnected(editing)) void editing.refresh();
  }
}

function describeTab(editing: Editing): void {
  const { tab, file, state } = editing;
  if (!tab) return;
  const { place } = file.getState();
  const mayClose = (): Promise<boolean> => {
    if (editing.state.dirty) activateTab(editing.tab?.id ?? tab.id);
    return editing.mayLeave();
  };
  const commands = state.format && { title: 'Editor', list: commandsOf(editing) };
  const id = openSubject(place) ? tab.id : tabIdOf(place);
  updateTab(tab.id, { id, ...looksOf(file.getState()), dirty: state.dirty, mayClose, commands });
}

function followSubject(editing: Editing, now: Subject, before?: Subject): void {
  const { recovered, asked } = now;
  if (recovered && recovered !== before?.recovered) {
    editing.cancel();
    editing.recover(recovered.id, recovered.draft);
  }
  if (before && now.place !== before.place && editing.state.format) {
    editing.drafts.send(editing.draft());
    void editing.chooseLanguage();
  }
  describeTab(editing);
  if (!asked || asked === before?.asked) return;
  if (!editing.state.format) return void editing.open();
  const { view, revision } = editing;
  if (asked.at) goTo(view, asked.at);
  void editing.refresh().then(() => asked.at && editing.revision !== revision && goTo(view, asked.at));
}

/** Answers with what ends it, for when the tab is closed. */
export function follow(editing: Editing): () => void {
  let wasConnected = false;
  // A tab that came back after a restart opens once its host is connected anyway.
  const followLink = (): void => {
    const isNew = !wasConnected && isConnected(editing);
    wasConnected = isConnected(editing);
    if (!isNew || editing.file.getState().asRoot) return;
    void (editing.state.format ? editing.refresh() : editing.open());
  };
  const stops = [
    editing.file.subscribe((now, before) => followSubject(editing, now, before)),
    editing.use.subscribe(
      (now, before) => (now.dirty !== before.dirty || now.format !== before.format) && describeTab(editing),
    ),
    useHost.subscribe(followLink),
  ];
  editors.add(editing);
  followSubject(editing, editing.file.getState());
  followLink();
  return () => {
    for (const stop of stops) stop();
    editors.delete(editing);
    editing.cancel();
    // The view also goes when it fails to draw, and then the text must stay.
    if (editing.tab) editing.drafts.flush();
    else editing.drafts.send(undefined);
    subjects.delete(editing.tabKey);
    editing.view.destroy();
  };
}

function flushDrafts(): void {
  for (const { drafts } of editors) drafts.flush();
}

/** Also while the focus is in the tree or on the tab. */
function saveShownEditor(event: KeyboardEvent): void {
  if (event.defaultPrevented || !isPressed(FILE_KEYS.save, event)) return;
  const shown = [...editors].find(({ tab }) => tab?.id === useTabs.getState().active);
  if (!shown || document.querySelector('dialog[open]')) return;
  event.preventDefault();
  void shown.save();
}

addEventListener('keydown', saveShownEditor);
onEvent('changed', (event) => {
  for (const editing of editors) followChange(editing, event);
});
useTabs.subscribe((now, before) => now.active !== before.active && flushDrafts());
for (const type of ['blur', 'beforeunload', 'pagehide']) addEventListener(type, flushDrafts);
