import { counted } from '../../../app/text/printable';
import { Speedometer } from '../../../app/transfers/summary';
import { formatBytes } from '../../../app/tree/properties';
import type { Tally } from '../../transfers/tally';

const WIDTH = 20;
const REDRAW_MS = 200;

function lineOf(tally: Tally, speed: Speedometer): string {
  const { bytesDone, bytesTotal, filesDone, filesTotal, counting } = tally.counts;
  const { bytesPerSecond, secondsLeft } = speed.read(
    performance.now(),
    tally.bytesCarried,
    counting ? undefined : bytesTotal - bytesDone,
  );
  const share = Math.min(1, bytesTotal > 0 ? bytesDone / bytesTotal : filesDone / (filesTotal || 1));
  return [
    `[${'#'.repeat(Math.floor(share * WIDTH)).padEnd(WIDTH, '.')}] ${Math.floor(share * 100)}%`,
    `${formatBytes(bytesDone)} of ${formatBytes(bytesTotal)}${counting ? '+' : ''}`,
    `${formatBytes(bytesPerSecond)}/s`,
    secondsLeft !== undefined && `${Math.floor(secondsLeft / 60)}:${String(secondsLeft % 60).padStart(2, '0')} left`,
    filesTotal > 1 && `${filesDone}/${counted(filesTotal, 'file')}`,
  ]
    .filter(Boolean)
    .join('  ');
}

/** One line on standard error, if that is a terminal. */
export class ProgressBar {
  private timer?: NodeJS.Timeout;
  private tally?: Tally;

  show(tally: Tally): void {
    this.hide();
    this.tally = tally;
    const speed = new Speedometer();
    if (process.stderr.isTTY) this.timer = setInterval(() => this.draw(lineOf(tally, speed)), REDRAW_MS);
  }

  say(text: string): void {
    clearInterval(this.timer);
    this.draw(text);
  }

  hide(): void {
    this.say('');
  }

  async hiddenFor<T>(work: () => Promise<T>): Promise<T> {
    this.hide();
    const result = await work();
    if (this.tally) this.show(this.tally);
    return result;
  }

  private draw(text: string): void {
    const { stderr } = process;
    if (stderr.isTTY) stderr.write(`\r\x1b[K${text.slice(0, (stderr.columns || 80) - 1)}`);
  }
}
