import { create } from 'zustand';
import type { TransferQueueState } from '../../app/transfers/model';
import { isUnderWay } from '../../app/transfers/status';

export const useTransfers = create<TransferQueueState & { isOpen: boolean }>(() => ({ transfers: [], isOpen: false }));

export function toggleTransfers(): void {
  useTransfers.setState(({ isOpen }) => ({ isOpen: !isOpen }));
}

/** The view opens for a transfer that is new and not over, and for one that fails. */
export function followQueue({ transfers, bytesPerSecondLimit }: TransferQueueState): void {
  const { transfers: before, isOpen } = useTransfers.getState();
  const statusBefore = new Map(before.map(({ id, status }) => [id, status]));
  const needsEyes = transfers.some((transfer) => {
    const was = statusBefore.get(transfer.id);
    return transfer.status === 'failed'
      ? was !== 'failed'
      : was === undefined && (isUnderWay(transfer) || transfer.status === 'paused');
  });
  useTransfers.setState({ transfers, bytesPerSecondLimit, isOpen: isOpen || needsEyes });
}
