import type * as z from 'zod';
import type { Severity } from '../api/types/common';
import type { ResourceChange } from '../api/types/resources';
import type { TextPosition } from '../editor/model';
import type { ErrorData } from '../errors';
import type { Place, TransferQueueState } from '../transfers/model';
import type { SubsystemAddress, TreeNode } from '../tree/nodes';
import type { HostState } from '../tree/state';
import type { CallName } from './calls';
import type { CommandsEvents } from './commands';
import type { CompareEvents } from './compare';
import type { formSchema } from './schemas';

export type FormDescription = z.infer<typeof formSchema> & { id: number; validates: boolean; previews: boolean };

export interface Task {
  id: number;
  title: string;
  message?: string;
  fraction?: number;
}

/** What the host tells the window unasked. */
export interface Events extends CommandsEvents, CompareEvents {
  state: Partial<HostState>;
  /** Without `change`, anything in the subsystem may have changed. */
  changed: SubsystemAddress & { change?: ResourceChange };
  transfers: TransferQueueState;
  formOpened: FormDescription;
  formClosed: { id: number };
  taskUpdated: Task;
  taskEnded: { id: number };
  message: { text: string; severity: Severity; undo?: number };
  text: { title: string; text: string };
  /** Files that the user's action makes. */
  made: { connection: string; folder: string; paths: string[] };
  show: { place: Place; in: 'editor' | 'table'; at?: TextPosition };
  reveal: { node: TreeNode; expand: boolean };
}

export type HostMessage =
  | { type: 'result'; id: number; value?: unknown }
  | { type: 'error'; id: number; error: ErrorData }
  | { type: 'part'; id: number; part: unknown }
  | { type: 'event'; name: keyof Events; data: unknown };

/** The window answers each part with `taken`, and so sets the pace of a listing. */
export type WindowMessage =
  { type: 'call'; id: number; name: CallName; args: unknown } | { type: 'cancel' | 'taken'; id: number };

/** Carries messages as JSON text: Electron's IPC, or a WebSocket. */
export interface Channel {
  send(text: string): void;
  onMessage(listener: (text: string) => void): void;
  onClose(listener: () => void): void;
}
