import { type ReactNode, useMemo } from 'react';
import { counted } from '../../app/text/printable';
import { itemsOf, readLibrary } from '../../app/user-actions/library';
import {
  COMPILE_COMMAND,
  FILE_TYPE,
  type FileType,
  type ItemType,
  type Runnable,
  USER_ACTION,
} from '../../app/user-actions/model';
import { useExplorer } from '../host/store';
import { selectedNodes } from '../menu/active-selection';
import { CallButton, Page, request } from '../views/Page';
import { ItemRow } from './ItemRow';

function NewButton({ type, label }: { type: ItemType; label: string }): ReactNode {
  return (
    <button
      type="button"
      className={type === USER_ACTION ? 'primary' : undefined}
      onClick={() => request(label, 'newUserAction', { type, nodes: selectedNodes() })}
    >
      {label}…
    </button>
  );
}

export function UserActionsView(): ReactNode {
  const { state } = useExplorer();
  const library = useMemo(() => readLibrary(state.workspace), [state.workspace]);
  const waiting = itemsOf(library).filter(({ withheld }) => withheld).length;
  const table = (label: string, items: (Runnable | FileType)[]): ReactNode => (
    <table className="plain user-actions" aria-label={label}>
      <tbody>
        {items.map((item) => (
          <ItemRow key={item.id} item={item} library={library} state={state} />
        ))}
      </tbody>
    </table>
  );
  const tools = (
    <>
      <CallButton label="Export as Plug-in…" name="exportUserActions" args={{}} />
      <NewButton type={USER_ACTION} label="New User Action" />
    </>
  );
  return (
    <Page title="User Actions" lead="Your own commands, in the menus of files." tools={tools}>
      {waiting > 0 && (
        <div className="notice">
          <p>{counted(waiting, 'command stays', 'commands stay')} out of the menus until you approve.</p>
          <CallButton label="Review All…" name="approveUserActions" args={{}} />
        </div>
      )}
      {library.broken.map(({ id, problem }) => (
        <div key={id} className="notice">
          <p>{problem}</p>
          <CallButton label="Delete" name="changeUserAction" args={{ item: id, change: 'delete', nodes: [] }} />
        </div>
      ))}
      {table('User actions', library.actions)}
      <div className="user-actions-heading">
        <h3>Compile commands</h3>
        <NewButton type={COMPILE_COMMAND} label="New Compile Command" />
      </div>
      {table('Compile commands', library.compileCommands)}
      <div className="user-actions-heading">
        <h3>File types</h3>
        <NewButton type={FILE_TYPE} label="New File Type" />
      </div>
      {table('File types', library.fileTypes)}
    </Page>
  );
}
