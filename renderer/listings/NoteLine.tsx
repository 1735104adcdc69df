import type { ReactNode } from 'react';
import { printable } from '../../app/text/printable';
import type { ListedNode } from '../../app/tree/nodes';
import { runActionById } from '../menu/run';
import { Icon } from '../widgets/Icon';
import type { Note } from './children';
import { load, stopListing } from './store';

export function followNote({ action }: Note, node: ListedNode | undefined): void {
  if (!node || !action) return;
  if (action === 'Stop') stopListing(node);
  else if (action === 'Browse as Root')
    runActionById('yonder.browseAsRoot', [{ kind: 'connection', connection: node.connection }]);
  else void load(node);
}

export function NoteLine({ note, node, tabIndex }: { note: Note; node?: ListedNode; tabIndex?: number }): ReactNode {
  const text = printable(note.text);
  return (
    <div className={`note ${note.tone}`} title={note.tone === 'quiet' ? undefined : text}>
      {note.tone !== 'quiet' && <Icon name="warning" />}
      <p>
        {text}{' '}
        {note.action && (
          <button type="button" className="link" tabIndex={tabIndex} onClick={() => followNote(note, node)}>
            {note.action}
          </button>
        )}
      </p>
    </div>
  );
}
