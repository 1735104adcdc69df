import { YonderError } from '../../app/errors';
import { counted, printable } from '../../app/text/printable';
import { isUnderWay } from '../../app/transfers/status';
import type { Host } from '../host/host';

/** A transfer must end as the user it began as: its partial files are that user's, and it was given no more rights. */
export function checkNoTransfers(host: Host, connectionId: string): void {
  const open = host.transfers.state.transfers.filter(
    (transfer) =>
      (isUnderWay(transfer) || transfer.status === 'paused') &&
      [transfer.from, transfer.to].some(({ connection }) => connection === connectionId),
  );
  if (open.length === 0) return;
  const name = printable(host.connection(connectionId).name);
  throw new YonderError(
    'conflict',
    `${name} has ${counted(open.length, 'unfinished transfer')}, which would go on as another user. Finish or cancel each in Transfers first.`,
  );
}
