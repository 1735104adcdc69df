import type { Question } from '../../app/api/types/ui';
import { counted } from '../../app/text/printable';
import type { TransferQueueState } from '../../app/transfers/model';
import { isUnderWay } from '../../app/transfers/status';

export function quitQuestion({ transfers }: TransferQueueState): Question | undefined {
  const { length } = transfers.filter(isUnderWay);
  if (length === 0) return undefined;
  const message = `${counted(length, 'transfer is', 'transfers are')} under way. Quitting pauses that, and you can resume after the next start.`;
  return { title: 'Quit Yonder?', message, submitLabel: 'Quit', danger: true };
}
