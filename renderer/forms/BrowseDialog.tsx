import { ArrowUp } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useCallback, useEffect, useLayoutEffect, useState } from 'react';
import type { Resource } from '../../app/api/types/resources';
import type { PathField } from '../../app/api/types/ui';
import { hasCode, YonderError } from '../../app/errors';
import { parentPath } from '../../app/files/paths';
import { counted, printable } from '../../app/text/printable';
import { resourceNode } from '../../app/tree/nodes';
import { inTreeOrder } from '../../app/tree/order';
import { call } from '../host/client';
import { currentExplorer } from '../host/store';
import { useAnswer } from '../host/useAnswer';
import { NodeLabel } from '../list/NodeLabel';
import { focusIndex, type ListView, NO_SELECTION, only, selectByKey } from '../list/selection';
import { IconButton } from '../widgets/IconButton';
import { Modal } from '../widgets/Modal';
import { openHeldForms } from './store';

const MOST_SHOWN = 2000;
const NOUNS = { file: 'File', folder: 'Folder', path: 'File or Folder' };

interface Props {
  connection: string;
  wanted: PathField['type'];
  start: string;
  onDone(path?: string): void;
}

interface Folder {
  path: string;
  entries: Resource[];
}

/** The folder at `path`, the one that a file is in, or for a path that is not there, home. */
async function readFolder(
  connection: string,
  path: string,
  wanted: Props['wanted'],
  signal: AbortSignal,
): Promise<Folder> {
  const address = currentExplorer().filesOf(connection);
  if (!address) throw new YonderError('unsupported', 'That connection has no files.');
  const locate = (typed: string): Promise<Resource> => call('locate', { ...address, path: typed }, { signal });
  const found = await locate(path).catch((error: unknown) =>
    hasCode(error, 'not-found') ? locate('~') : Promise.reject(error),
  );
  const folder = found.hasChildren && found.type !== 'file' ? found : await locate(parentPath(found.absoluteName));
  const entries: Resource[] = [];
  await call(
    'list',
    { node: resourceNode(address, folder) },
    {
      signal,
      onPart: (part) =>
        typeof part !== 'string' &&
        entries.push(...part.filter(({ type }) => wanted !== 'folder' || type === 'folder')),
    },
  );
  return { path: folder.absoluteName, entries: inTreeOrder(entries) };
}

export function BrowseDialog({ connection, wanted, start, onDone }: Props): ReactNode {
  const [path, setPath] = useState(start || '~');
  const [selection, setSelection] = useState(NO_SELECTION);
  const {
    value: folder,
    error,
    waiting,
  } = useAnswer(useCallback((signal) => readFolder(connection, path, wanted, signal), [connection, path, wanted]));
  const entries = folder?.entries.slice(0, MOST_SHOWN) ?? [];
  const view: ListView = {
    count: entries.length,
    keyAt: (index) => entries[index]?.absoluteName ?? '',
    labelAt: (index) => entries[index]?.name ?? '',
    indexOf: (key) => entries.findIndex(({ absoluteName }) => absoluteName === key),
  };
  const focus = focusIndex(view, selection);
  const picked = entries[focus];
  const choice =
    wanted !== 'file'
      ? (picked?.absoluteName ?? folder?.path)
      : picked?.type === 'file'
        ? picked.absoluteName
        : undefined;
  const title = `Choose a ${NOUNS[wanted]} on ${printable(currentExplorer().connection(connection)?.name ?? '')}`;
  const goUp = (): void => setPath(parentPath(folder?.path ?? path));
  const open = (entry: Resource): void =>
    entry.type === 'folder' ? setPath(entry.absoluteName) : onDone(entry.absoluteName);
  useLayoutEffect(() => {
    document.getElementById(`browse-${focus}`)?.scrollIntoView({ block: 'nearest' });
  }, [focus]);

  // It may need the login that waits.
  useEffect(openHeldForms, []);

  function onKeyDown(event: KeyboardEvent): void {
    const next = selectByKey(view, selection, event, 10);
    if (next) setSelection(next);
    else if (event.key === 'Enter' && picked) open(picked);
    else if (event.key === 'Backspace') goUp();
    else return;
    event.preventDefault();
  }

  return (
    <Modal label={title} className="form browse" onCancel={() => onDone()}>
      <h2>{title}</h2>
      <div className="browse-path">
        <IconButton label="Up" icon={ArrowUp} onClick={goUp} />
        <span className="label">{printable(folder?.path ?? path)}</span>
      </div>
      <div
        className="browse-list"
        role="listbox"
        aria-label="Contents"
        aria-busy={waiting}
        aria-activedescendant={picked && `browse-${focus}`}
        tabIndex={0}
        data-first
        onKeyDown={onKeyDown}
      >
        {entries.map((entry, index) => {
          const optionProps = {
            id: `browse-${index}`,
            role: 'option',
            'aria-selected': index === focus,
            onClick: () => setSelection(only(entry.absoluteName)),
            onDoubleClick: () => open(entry),
          };
          return (
            <div key={entry.absoluteName} {...optionProps} className="item">
              <NodeLabel label={entry.name} icon={entry.icon ?? entry.type} />
            </div>
          );
        })}
      </div>
      <footer>
        <p className={`status ${error ? 'error' : ''}`} role="status">
          {error ??
            (waiting
              ? 'Loading…'
              : folder &&
                folder.entries.length > MOST_SHOWN &&
                `The first ${counted(MOST_SHOWN, 'name')}. Type the path for another.`)}
        </p>
        <button type="button" onClick={() => onDone()}>
          Cancel
        </button>
        <button
          type="button"
          className="primary"
          disabled={choice === undefined || waiting}
          onClick={() => onDone(choice)}
        >
          Choose
        </button>
      </footer>
    </Modal>
  );
}
