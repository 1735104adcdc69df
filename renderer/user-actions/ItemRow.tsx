import { ArrowDown, ArrowUp, Copy, Pencil, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Arguments } from '../../app/contract/calls';
import { printable } from '../../app/text/printable';
import type { HostState } from '../../app/tree/state';
import type { Library } from '../../app/user-actions/library';
import { FILE_TYPE, type FileType, type Runnable } from '../../app/user-actions/model';
import { selectedNodes } from '../menu/active-selection';
import { CallButton, request } from '../views/Page';
import { IconButton } from '../widgets/IconButton';
import { notesOf, placeOf } from './describe';

interface Props {
  item: Runnable | FileType;
  library: Library;
  state: HostState;
}

export function ItemRow({ item, library, state }: Props): ReactNode {
  const { id, hidden, withheld, profile } = item;
  const isShipped = profile === undefined;
  const name = printable(item.data.name);
  const change = (kind: Arguments<'changeUserAction'>['change']) => (): void =>
    request('User Actions', 'changeUserAction', {
      item: id,
      change: kind,
      nodes: kind === 'edit' ? selectedNodes() : [],
    });
  const origin = state.workspace.profiles.find((other) => other.id === profile)?.name ?? 'Ships with Yonder';
  const title = (
    <span>
      {name}
      <small>{printable(origin)}</small>
    </span>
  );
  return (
    <tr aria-label={name} className={hidden ? 'hidden-item' : undefined}>
      <td>
        {item.type === FILE_TYPE ? (
          title
        ) : (
          <label className="check" title="Show it in the menu">
            <input
              type="checkbox"
              aria-label={`Show ${name}`}
              checked={!hidden}
              onChange={change(hidden ? 'show' : 'hide')}
            />
            {title}
          </label>
        )}
      </td>
      <td>
        <code>{printable(item.type === FILE_TYPE ? item.data.patterns.join(', ') : item.data.command)}</code>
        {item.type !== FILE_TYPE && (
          <small>
            {printable([placeOf(item, library), notesOf(item, library, state)].filter(Boolean).join(' · '))}
          </small>
        )}
      </td>
      <td className="tools">
        {withheld ? (
          <CallButton label="Review…" name="approve" args={{ object: id }} />
        ) : (
          <>
            {!isShipped && item.type !== FILE_TYPE && (
              <>
                <IconButton label="Move Up" icon={ArrowUp} onClick={change('up')} />
                <IconButton label="Move Down" icon={ArrowDown} onClick={change('down')} />
              </>
            )}
            <IconButton
              label="Edit"
              icon={Pencil}
              disabled={isShipped && item.type === FILE_TYPE}
              onClick={change('edit')}
            />
            <IconButton label="Duplicate" icon={Copy} onClick={change('duplicate')} />
          </>
        )}
        <IconButton label="Delete" icon={Trash2} disabled={isShipped} onClick={change('delete')} />
      </td>
    </tr>
  );
}
