import { type LucideIcon, Pause, Play, RotateCw, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Arguments } from '../../app/contract/calls';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { counted, printable } from '../../app/text/printable';
import type { Place, Transfer } from '../../app/transfers/model';
import { isUnderWay } from '../../app/transfers/status';
import { formatBytes } from '../../app/tree/properties';
import { useExplorer } from '../host/store';
import { NoteLine } from '../listings/NoteLine';
import { CallButton, request } from '../views/Page';
import { Icon } from '../widgets/Icon';
import { IconButton } from '../widgets/IconButton';
import { describeAmount, describeStatus, shareDone } from './describe';
import { toggleTransfers, useTransfers } from './store';

const MOST_SHOWN = 200;
const LIMITS = [100, 500, 1024, 5 * 1024, 10 * 1024, 50 * 1024].map((kilobytes) => kilobytes * 1024);
const VERBS = { copy: 'Copy', move: 'Move', sync: 'Synchronize' };

function iconOf({ kind, from, to }: Transfer): string {
  if (kind === 'sync') return 'refresh';
  const [fromHere, toHere] = [from, to].map(({ connection }) => connection === LOCAL_CONNECTION_ID);
  return fromHere === toHere ? kind : fromHere ? 'upload' : 'download';
}

function TransferRow({ transfer }: { transfer: Transfer }): ReactNode {
  const explorer = useExplorer();
  const { id, title, kind, status, from, to, problems, problemCount } = transfer;
  const nameOf = ({ connection }: Place): string =>
    explorer.connection(connection)?.name ?? 'a connection that is gone';
  const button = (label: string, icon: LucideIcon, change: Arguments<'changeTransfer'>['change']): ReactNode => (
    <IconButton label={label} icon={icon} onClick={() => request(label, 'changeTransfer', { transfer: id, change })} />
  );
  return (
    <li className={`transfer ${status}`} aria-label={printable(title)}>
      <div
        className="what"
        title={printable(`${VERBS[kind]} from ${nameOf(from)}:${from.path} to ${nameOf(to)}:${to.path}`)}
      >
        <Icon name={iconOf(transfer)} />
        <span className="label">{printable(title)}</span>
        <span className="detail">{printable(`${nameOf(from)} → ${nameOf(to)}:${to.path}`)}</span>
      </div>
      <progress value={shareDone(transfer)} aria-label="Progress" />
      <span className="detail">{describeAmount(transfer)}</span>
      <span className="detail outcome">{describeStatus(transfer)}</span>
      <div className="controls">
        {isUnderWay(transfer) && button('Pause', Pause, 'pause')}
        {status === 'paused' && button('Resume', Play, 'resume')}
        {(status === 'failed' || status === 'cancelled') && button('Retry', RotateCw, 'retry')}
        {(isUnderWay(transfer) || status === 'paused') && button('Cancel', X, 'cancel')}
      </div>
      {problems.length > 0 && (
        <div className="problems">
          {problems.map((text, index) => (
            <NoteLine key={index} note={{ tone: 'error', text }} />
          ))}
          {problemCount > problems.length && (
            <NoteLine note={{ tone: 'quiet', text: `And ${problemCount - problems.length} more.` }} />
          )}
        </div>
      )}
    </li>
  );
}

export function BandwidthLimit(): ReactNode {
  const limit = useTransfers((state) => state.bytesPerSecondLimit);
  const setLimit = (text: string): void =>
    request('Limit', 'limitTransfers', { bytesPerSecond: Number(text) || undefined });
  return (
    <select aria-label="Bandwidth limit" value={limit ?? 0} onChange={(event) => setLimit(event.target.value)}>
      <option value={0}>No limit</option>
      {[...new Set([...LIMITS, ...(limit ? [limit] : [])])].map((value) => (
        <option key={value} value={value}>
          {formatBytes(value)}/s
        </option>
      ))}
    </select>
  );
}

function TransfersBar({ transfers }: { transfers: Transfer[] }): ReactNode {
  return (
    <div className="panel-bar">
      <p>{transfers.length === 0 ? 'No transfers' : counted(transfers.length, 'transfer')}</p>
      <BandwidthLimit />
      <CallButton label="Clear Finished" name="clearTransfers" args={{}} />
    </div>
  );
}

export function TransfersBadge(): ReactNode {
  const count = useTransfers(
    ({ transfers }) => transfers.filter((transfer) => isUnderWay(transfer) || transfer.status === 'failed').length,
  );
  return count > 0 && <span className="count">{count}</span>;
}

export function TransfersPane(): ReactNode {
  const transfers = useTransfers((state) => state.transfers);
  return (
    <div className="pane transfers">
      <TransfersBar transfers={transfers} />
      {transfers.length === 0 && (
        <p className="empty">Drag files onto a folder, or use Copy and Paste. What is under way shows here.</p>
      )}
      <ul data-pane tabIndex={0} aria-label="Queue">
        {transfers
          .slice(-MOST_SHOWN)
          .reverse()
          .map((transfer) => (
            <TransferRow key={transfer.id} transfer={transfer} />
          ))}
      </ul>
    </div>
  );
}

/** For the status bar. */
export function TransfersSummary(): ReactNode {
  const running = useTransfers((state) => state.transfers).filter(isUnderWay);
  const speed = running.reduce((sum, { bytesPerSecond }) => sum + bytesPerSecond, 0);
  return (
    <button type="button" className="attention calm" onClick={toggleTransfers}>
      <Icon name="upload" />
      {running.length === 0 ? 'Transfers' : `${running.length} under way, ${formatBytes(Math.round(speed))}/s`}
    </button>
  );
}
