import { create } from 'zustand';
import type { Events, Task } from '../../app/contract/messages';
import { hasCode, messageOf } from '../../app/errors';
import { call } from '../host/client';

const SLOW_AFTER_MS = 800;
const PLAIN_MESSAGE_MS = 8000;
const MESSAGE_MS = 45_000;
const MOST_MESSAGES = 4;

export type Message = Events['message'] & { id: number };

export interface RunningTask extends Task {
  cancel(): void;
}

interface StatusState {
  /** The tooltip of the highlighted action. */
  hint?: string;
  tasks: RunningTask[];
  messages: Message[];
}

export const useStatus = create<StatusState>(() => ({ tasks: [], messages: [] }));

let lastId = 0;

export function dismiss(id: number): void {
  useStatus.setState(({ messages }) => ({ messages: messages.filter((message) => message.id !== id) }));
}

/** A plain notice takes the place of the last one. */
export function showMessage(message: Events['message']): void {
  const id = ++lastId;
  const isPlain = ({ severity, undo }: Events['message']): boolean => severity === 'info' && undo === undefined;
  const isReplaced = (other: Message): boolean => other.text === message.text || (isPlain(other) && isPlain(message));
  useStatus.setState(({ messages }) => ({
    messages: [...messages.filter((other) => !isReplaced(other)), { ...message, id }].slice(-MOST_MESSAGES),
  }));
  setTimeout(() => dismiss(id), isPlain(message) ? PLAIN_MESSAGE_MS : MESSAGE_MS);
}

export function putTask(task: RunningTask): void {
  useStatus.setState(({ tasks }) => ({
    tasks: tasks.some(({ id }) => id === task.id)
      ? tasks.map((other) => (other.id === task.id ? task : other))
      : [...tasks, task],
  }));
}

export function endTask(id: number): void {
  useStatus.setState(({ tasks }) => ({ tasks: tasks.filter((task) => task.id !== id) }));
}

/** Runs what the user asked for. If it is slow it shows in the status bar, with Cancel; if it fails it says why. */
export function attempt(title: string, work: (signal: AbortSignal) => Promise<unknown>): void {
  // The host numbers its own tasks upwards.
  const id = -++lastId;
  const controller = new AbortController();
  const timer = setTimeout(() => putTask({ id, title, cancel: () => controller.abort() }), SLOW_AFTER_MS);
  work(controller.signal)
    .catch(
      (error: unknown) => hasCode(error, 'cancelled') || showMessage({ text: messageOf(error), severity: 'error' }),
    )
    .finally(() => {
      clearTimeout(timer);
      endTask(id);
    });
}

/** Only while its message shows, so that it is never a surprise what comes back. */
export function undo(
  message = useStatus
    .getState()
    .messages.filter((other) => other.undo !== undefined)
    .at(-1),
): void {
  const { id = 0, undo: number } = message ?? {};
  dismiss(id);
  if (number === undefined) showMessage({ text: 'There is nothing to undo.', severity: 'info' });
  else attempt('Undo', () => call('undo', { undo: number }));
}
