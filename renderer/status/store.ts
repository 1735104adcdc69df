import { create } from 'zustand';
import type { Events, Task } from '../../app/contract/messages';
import { hasCode, messageOf } from '../../app/errors';
import { call } from '../host/client';

const SLOW_AFTER_MS = 800;
const MESSAGE_MS = 8000;
const UNDO_MESSAGE_MS = 20_000;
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
  undos: number[];
}

export const useStatus = create<StatusState>(() => ({ tasks: [], messages: [], undos: [] }));

let lastId = 0;

export function dismiss(id: number): void {
  useStatus.setState(({ messages }) => ({ messages: messages.filter((message) => message.id !== id) }));
}

/** Warnings and errors stay until they are dismissed. */
export function showMessage(message: Events['message']): void {
  const id = ++lastId;
  const { text, undo, severity } = message;
  useStatus.setState(({ messages, undos }) => ({
    messages: [...messages.filter((other) => other.text !== text), { ...message, id }].slice(-MOST_MESSAGES),
    undos: undo === undefined ? undos : [...undos, undo],
  }));
  if (severity === 'info') setTimeout(() => dismiss(id), undo === undefined ? MESSAGE_MS : UNDO_MESSAGE_MS);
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

export function undoDelete(undo = useStatus.getState().undos.at(-1)): void {
  if (undo === undefined) {
    showMessage({ text: 'There is nothing to undo.', severity: 'info' });
    return;
  }
  useStatus.setState(({ undos, messages }) => ({
    undos: undos.filter((other) => other !== undo),
    messages: messages.filter((message) => message.undo !== undo),
  }));
  attempt('Undo', () => call('undo', { undo }));
}
