import type { ReactNode } from 'react';
import type { Arguments } from '../../app/contract/calls';
import type { OpenCopy } from '../../app/contract/open-with';
import { baseName } from '../../app/files/paths';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { printable } from '../../app/text/printable';
import { formatTime } from '../../app/tree/properties';
import { openCompare } from '../compare/open';
import { labelOf } from '../compare/side';
import { NoteLine } from '../listings/NoteLine';
import { CallButton } from '../views/Page';
import { Icon } from '../widgets/Icon';
import { needsUser, useCopies } from './store';

const RECOVERED = 'Your changes were not uploaded before Yonder last closed.';

function describeStatus(copy: OpenCopy): string {
  if (needsUser(copy)) return 'Not uploaded';
  if (copy.status === 'uploading') return 'Uploading…';
  return copy.uploadedAt ? `Uploaded ${formatTime(copy.uploadedAt)}` : 'Waiting for a save';
}

function CopyRow({ copy }: { copy: OpenCopy }): ReactNode {
  const { id, place, localPath, status, problem = RECOVERED } = copy;
  const name = printable(baseName(place.path));
  const button = (label: string, change: Arguments<'changeCopy'>['change']): ReactNode => (
    <CallButton label={label} name="changeCopy" args={{ copy: id, change }} />
  );
  return (
    <li aria-label={name}>
      <div className="line" title={printable(`The copy is ${localPath}`)}>
        <Icon name="external" />
        <span className="label">{name}</span>
        <span className="detail">{printable(labelOf(place))}</span>
        <span className="outcome">{describeStatus(copy)}</span>
        {button('Stop', 'stop')}
      </div>
      {needsUser(copy) && (
        <div className="line question" role="alert">
          <NoteLine note={{ tone: status === 'failed' ? 'error' : 'warning', text: problem }} />
          <button
            type="button"
            onClick={() => openCompare(place, { connection: LOCAL_CONNECTION_ID, path: localPath })}
          >
            Compare
          </button>
          {status === 'conflict' ? button('Overwrite', 'overwrite') : button('Upload', 'upload')}
          {status === 'conflict' && button("Keep the Host's…", 'keep')}
        </div>
      )}
    </li>
  );
}

export function CopiesBadge(): ReactNode {
  const count = useCopies(({ copies }) => copies.length);
  return count > 0 && <span className="count">{count}</span>;
}

export function CopiesPane(): ReactNode {
  const { copies } = useCopies();
  return (
    <div className="pane copies">
      {copies.length === 0 && (
        <p className="empty">Choose Open With on a host's file. It shows here, and each save is uploaded.</p>
      )}
      <ul data-pane tabIndex={0} aria-label="Files in other programs">
        {copies.map((copy) => (
          <CopyRow key={copy.id} copy={copy} />
        ))}
      </ul>
    </div>
  );
}
