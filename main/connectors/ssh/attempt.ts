import type { Ui } from '../../../app/api/types/ui';
import { YonderError } from '../../../app/errors';
import type { PrivateKey } from './keys/private-key';

type Questions = Pick<Ui, 'confirm' | 'form'>;

/** What the user has answered, kept in memory while connected so that a further link needs no question. */
export class Answers {
  /** By `user@host:port`; only passwords that were accepted. */
  readonly passwords = new Map<string, string>();
  /** By path. */
  readonly unlockedKeys = new Map<string, PrivateKey>();
  /** By the host's name in known_hosts. */
  readonly hostKeys = new Map<string, Buffer>();
}

/** One try at reaching and logging in to one host. */
export interface Attempt {
  /** The host as the user knows it, safe to print. */
  name: string;
  ui: Questions;
  answers: Answers;
  signal: AbortSignal;
  /** For trouble that does not stop the connection. */
  warn(text: string): void;
}

const refuse = (): Promise<never> => Promise.reject(new YonderError('needs-input', 'No question may be asked.'));

export const NO_QUESTIONS: Questions = { confirm: refuse, form: refuse };
