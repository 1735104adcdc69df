import { counted, grouped } from '../../app/text/printable';
import type { Transfer } from '../../app/transfers/model';
import { formatBytes } from '../../app/tree/properties';

const STATUS_TEXTS: Record<Transfer['status'], string> = {
  queued: 'Queued',
  running: 'Starting…',
  waiting: 'Waiting for the link',
  paused: 'Paused',
  done: 'Done',
  failed: 'Failed',
  cancelled: 'Cancelled',
};

function formatDuration(seconds: number): string {
  if (seconds < 59.5) return `${Math.max(1, Math.round(seconds))} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function describeStatus({ status, bytesPerSecond, secondsLeft, problemCount }: Transfer): string {
  if (status === 'failed' && problemCount > 0) return counted(problemCount, 'problem');
  if (status !== 'running' || bytesPerSecond === 0) return STATUS_TEXTS[status];
  return `${formatBytes(Math.round(bytesPerSecond))}/s${secondsLeft === undefined ? '' : `, ${formatDuration(secondsLeft)} left`}`;
}

export function describeAmount({
  status,
  bytesDone,
  bytesTotal,
  filesDone,
  filesTotal,
  filesSkipped,
  counting,
}: Transfer): string {
  const skipped = filesSkipped > 0 ? `, ${grouped(filesSkipped)} skipped` : '';
  if (status === 'done') return `${counted(filesDone, 'file')}, ${formatBytes(bytesDone)}${skipped}`;
  const files = filesTotal > 1 ? `${grouped(filesDone)} of ${counted(filesTotal, 'file')}, ` : '';
  return `${files}${formatBytes(bytesDone)} of ${formatBytes(bytesTotal)}${counting ? '+' : ''}${skipped}`;
}

export function shareDone({ status, bytesDone, bytesTotal, filesDone, filesTotal }: Transfer): number {
  if (status === 'done') return 1;
  return bytesTotal > 0 ? bytesDone / bytesTotal : filesDone / Math.max(filesTotal, 1);
}
