import type { Ui } from '../../../app/api/types/ui';
import { YonderError } from '../../../app/errors';
import type { Answers } from './answers';
import type { Trace } from './trace';

type Questions = Pick<Ui, 'confirm' | 'form'>;

/** One try at reaching and logging in to one host. */
export interface Attempt {
  /** The host as the user knows it, safe to print. */
  name: string;
  ui: Questions;
  answers: Answers;
  signal: AbortSignal;
  /** For what the user should know, though it does not stop the connection. */
  warn(text: string): void;
  report: Trace['step'];
  /** Rejects if the system's client is there to start over. `reason` is a sentence on why it should. */
  handOver(reason: string): Promise<void>;
}

const refuse = (): Promise<never> => Promise.reject(new YonderError('needs-input', 'No question may be asked.'));

export const NO_QUESTIONS: Questions = { confirm: refuse, form: refuse };
