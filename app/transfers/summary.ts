import { baseName, parentPath } from '../files/paths';
import { counted } from '../text/printable';
import type { Place, Transfer, TransferRequest } from './model';

const SPEED_WINDOW_MS = 3000;

const folderOf = ({ connection, path }: Place): Place => ({ connection, path: parentPath(path) });

function outline(request: TransferRequest): Pick<Transfer, 'title' | 'from' | 'to'> {
  if (request.kind === 'sync') {
    const { source, target } = request.plan;
    return { title: baseName(source.path), from: source, to: target };
  }
  const { items } = request;
  const [{ source, target }] = items as [(typeof items)[number]];
  const title = items.length === 1 ? baseName(source.path) : counted(items.length, 'item');
  return { title, from: folderOf(source), to: folderOf(target) };
}

/** A transfer that has not begun. The request has at least one item. */
export function newTransfer(id: string, request: TransferRequest): Transfer {
  return {
    id,
    kind: request.kind,
    ...outline(request),
    status: 'queued',
    bytesDone: 0,
    bytesTotal: 0,
    filesDone: 0,
    filesTotal: 0,
    filesSkipped: 0,
    counting: true,
    bytesPerSecond: 0,
    problems: [],
    problemCount: 0,
  };
}

/** The speed over the last few seconds. */
export class Speedometer {
  private readonly samples: { time: number; bytes: number }[] = [];

  /** `bytes` is all that was carried so far. */
  read(time: number, bytes: number, bytesLeft: number | undefined): Pick<Transfer, 'bytesPerSecond' | 'secondsLeft'> {
    const { samples } = this;
    samples.push({ time, bytes });
    while (samples[1] && time - samples[1].time >= SPEED_WINDOW_MS) samples.shift();
    const [first = { time, bytes }] = samples;
    const bytesPerSecond = time > first.time ? Math.round(((bytes - first.bytes) * 1000) / (time - first.time)) : 0;
    const known = bytesLeft !== undefined && bytesPerSecond > 0;
    return { bytesPerSecond, secondsLeft: known ? Math.ceil(Math.max(0, bytesLeft) / bytesPerSecond) : undefined };
  }
}
