import type { Ui } from '../../app/api/types/ui';
import { stripColours } from '../../app/runs/colours';
import type { Output } from '../../app/runs/model';
import type { RunHandle, RunView } from './view';

const MOST_HELD = 64 * 1024;

/** Shows whole lines, without colours, as messages. With several jobs, each line starts with its job's label. */
export function plainView(ui: Ui, { title, jobs }: Pick<RunHandle, 'title' | 'jobs'>): RunView {
  const unfinished = new Map<string, Output>();
  const show = ({ job, stream, text }: Output): Promise<void> => {
    const prefix = jobs.length > 1 ? `${jobs[job]?.label}: ` : '';
    const lines = stripColours(text)
      .replace(/\r?\n$/, '')
      .split('\n')
      .map((line) => prefix + line)
      .join('\n');
    return stream === 'stderr' ? ui.message(lines, 'warning') : ui.showText(title, `${lines}\n`);
  };
  const flush = async (job?: number): Promise<void> => {
    for (const [key, output] of unfinished) {
      if (output.job === (job ?? output.job) && unfinished.delete(key) && output.text) await show(output);
    }
  };
  return {
    async write(output) {
      const { job, stream } = output;
      if (stream === 'step' || stream === 'note') {
        await flush(job);
        if (output.text) await show(output);
        return;
      }
      const text = (unfinished.get(job + stream)?.text ?? '') + output.text;
      const end = text.lastIndexOf('\n') + 1 || (text.length > MOST_HELD ? text.length : 0);
      unfinished.set(job + stream, { job, stream, text: text.slice(end) });
      if (end > 0) await show({ job, stream, text: text.slice(0, end) });
    },
    end: flush,
  };
}
