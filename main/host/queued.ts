import { abortable } from '../../app/abort';
import { YonderError } from '../../app/errors';
import { counted } from '../../app/text/printable';
import type { Transfer, TransferRequest } from '../../app/transfers/model';
import { isUnderWay } from '../../app/transfers/status';
import type { HostRequest } from './actions';

/** A window's transfer goes on in the queue. A command can't leave it behind, and so waits for its end. */
export async function startTransfer(
  { host: { transfers }, client, signal }: HostRequest,
  request: TransferRequest,
): Promise<void> {
  const id = await transfers.add(request);
  if (client.stays) return;
  const ended = new Promise<Transfer | undefined>((resolve) => {
    const check = (): void => {
      const transfer = transfers.state.transfers.find((candidate) => candidate.id === id);
      if (transfer && isUnderWay(transfer)) return;
      stop();
      resolve(transfer);
    };
    const stop = transfers.onChange(check);
    check();
  });
  const outcome = await abortable(ended, signal).finally(() => {
    // Nobody would resume or retry it. The host's close waits for the clean-up.
    transfers.cancel(id);
    transfers.clearFinished();
  });
  const { status = 'done', problems = [], problemCount = 0 } = outcome ?? {};
  const more = problemCount > 1 ? ` And ${counted(problemCount - 1, 'more', 'more')}.` : '';
  if (status !== 'done') throw new YonderError('failed', `${problems[0] ?? `The transfer was ${status}.`}${more}`);
}
