import { create } from 'zustand';
import type { TransferQueueState } from '../../app/transfers/model';
import { isUnderWay } from '../../app/transfers/status';
import { showPanelIfHidden, togglePanel } from '../panel/store';

export const TRANSFERS_PANEL = 'transfers';

export const useTransfers = create<TransferQueueState>(() => ({ transfers: [] }));

export const toggleTransfers = (): void => togglePanel(TRANSFERS_PANEL);

/** The view opens for a transfer that is new and not over, and for one that fails. */
export function followQueue({ transfers, bytesPerSecondLimit }: TransferQueueState): void {
  const before = useTransfers.getState().transfers;
  const statusBefore = new Map(before.map(({ id, status }) => [id, status]));
  const needsEyes = transfers.some((transfer) => {
    const was = statusBefore.get(transfer.id);
    return transfer.status === 'failed'
      ? was !== 'failed'
      : was === undefined && (isUnderWay(transfer) || transfer.status === 'paused');
  });
  useTransfers.setState({ transfers, bytesPerSecondLimit });
  if (needsEyes) showPanelIfHidden(TRANSFERS_PANEL);
}
