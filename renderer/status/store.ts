import { create } from 'zustand';
import type { Events, Task } from '../../app/contract/messages';
import { hasCode, messageOf } from '../../app/errors';
import { call } from '../host/client';

const SLOW_AFTER_MS = 800;
const BRIEF_MESSAGE_MS = 8000;
const MESSAGE_MS = 45_000;
const MOST_MESSAGES = 4;

/** `isOfRun`: it repeats what the Commands view shows, and so goes soon. */
type Notice = Events['message'] & { isOfRun?: boolean };

export type Message = Notice & { id: number };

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
let shownRuns = 0;

export function dismiss(id: number): void {
  useStatus.setState(({ messages }) => ({ messages: messages.filter((message) => message.id !== id) }));
}

/** A run has started in view. What was said of the one before is out of date. */
export function noteShownRun(): void {
  shownRuns++;
  useStatus.setState(({ messages }) => ({ messages: messages.filter(({ isOfRun }) => !isOfRun) }));
}

/** A plain notice takes the place of the last one. */
export function showMessage(message: Notice): void {
  const id = ++lastId;
  const isPlain = ({ severity, undo }: Events['message']): boolean => severity === 'info' && undo === undefined;
  const isReplaced = (other: Message): boolean => other.text === message.text || (isPlain(other) && isPlain(message));
  useStatus.setState(({ messages }) => ({
    messages: [...messages.filter((other) => !isReplaced(other)), { ...message, id }].slice(-MOST_MESSAGES),
  }));
  setTimeout(() => dismiss(id), isPlain(message) || message.isOfRun ? BRIEF_MESSAGE_MS : MESSAGE_MS);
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
  const runsBefore = shownRuns;
  work(controller.signal)
    .catch((error: unknown) => {
      const isOfRun = shownRuns > runsBefore && hasCode(error, 'failed');
      if (!hasCode(error, 'cancelled')) showMessage({ text: messageOf(error), severity: 'error', isOfRun });
    })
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
