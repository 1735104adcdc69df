import { abortable } from '../../app/abort';
import type { Ui } from '../../app/api/types/ui';
import { cancelled, throwIfAborted } from '../../app/errors';
import { baseName, parentPath } from '../../app/files/paths';
import { quoted } from '../../app/text/printable';
import type { ClashChoice } from '../../app/transfers/model';
import { formatBytes, formatTime } from '../../app/tree/properties';
import type { Attributes } from '../connectors/files/file-system';
import { ignore } from '../connectors/files/refusal';
import type { Journal } from './journal';

const CHOICES: { value: ClashChoice; label: string }[] = [
  { value: 'replace', label: 'Replace' },
  { value: 'skip', label: 'Skip' },
  { value: 'keep-both', label: 'Keep both' },
  { value: 'newer', label: 'Replace if newer' },
];

function factOf({ kind, size, modified }: Attributes): string {
  return `${kind === 'folder' ? 'Folder' : kind === 'link' ? 'Link' : formatBytes(size)}, ${formatTime(modified)}`;
}

/** Lets one question be asked at a time. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();

  take<T>(ask: () => Promise<T>, signal: AbortSignal): Promise<T> {
    const answer = this.last.then(() => {
      throwIfAborted(signal);
      return abortable(ask(), signal);
    });
    this.last = answer.catch(ignore);
    return abortable(answer, signal);
  }
}

/** What one run of a transfer asks the user. */
export class Questions {
  private risk?: Promise<boolean>;

  constructor(
    private readonly ui: () => Ui,
    private readonly turns: Turns,
    private readonly journal: Journal,
    private readonly signal: AbortSignal,
    /** Stops the run before the next question gets its turn. */
    private readonly stop: (error: unknown) => void,
  ) {}

  async clash(path: string, existing: Attributes, incoming: Attributes): Promise<ClashChoice> {
    const { journal, signal } = this;
    const ask = async (): Promise<ClashChoice> => {
      const values = await this.ui().form(
        {
          title: `${quoted(baseName(path))} already exists`,
          facts: [
            { label: 'In', value: parentPath(path) },
            { label: 'Existing', value: factOf(existing) },
            { label: 'New', value: factOf(incoming) },
          ],
          fields: [
            { id: 'choice', type: 'choice', label: 'What to do', value: 'replace', choices: CHOICES },
            { id: 'all', type: 'checkbox', label: 'Do this for all', value: false },
          ],
          submitLabel: 'Continue',
        },
        { signal },
      );
      const choice = CHOICES.find(({ value }) => value === values?.choice)?.value;
      if (!choice) throw cancelled();
      if (values?.all) await journal.choose(choice);
      return choice;
    };
    const inTurn = async (): Promise<ClashChoice> =>
      journal.choice ??
      ask().catch((error: unknown) => {
        this.stop(error);
        throw error;
      });
    return journal.choice ?? this.turns.take(inTurn, signal);
  }

  /** Whether files may be replaced though that cannot be whole-or-nothing. One answer holds for the run. */
  acceptsRisk(path: string, reason: string): Promise<boolean> {
    const question = {
      title: `Replace ${quoted(baseName(path))} in place?`,
      message: `It cannot be replaced in one step, as ${reason}. If the transfer is interrupted, ${quoted(path)} may be left incomplete. The answer holds for all such files of this transfer.`,
      submitLabel: 'Replace in Place',
      danger: true,
    };
    this.risk ??= this.turns.take(() => this.ui().confirm(question, { signal: this.signal }), this.signal);
    return this.risk;
  }
}
