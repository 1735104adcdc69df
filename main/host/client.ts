import type { Ui } from '../../app/api/types/ui';
import type { Events } from '../../app/contract/messages';
import { YonderError } from '../../app/errors';
import type { TreeNode } from '../../app/tree/nodes';

/** Whoever asks the host for something: a window, or a terminal. */
export interface Client {
  /** All that plug-ins get of it. */
  ui: Ui;
  /** Whether it is still there after its request is answered. */
  readonly stays: boolean;
  reveal(node: TreeNode, expand?: boolean): void;
  select?(made: Events['made']): void;
  show?(file: Events['show']): void;
  offerUndo(text: string, undo: () => Promise<void>): void;
}

/** Who asked, and whether they still wait. */
export interface Request {
  client: Client;
  signal: AbortSignal;
}

const refuse = ({ title }: { title: string }): Promise<never> =>
  Promise.reject(new YonderError('needs-input', `An answer is needed: ${title}.`));

/** For work that nobody watches. */
export const UNATTENDED: Ui = {
  message: async () => {},
  showText: async () => {},
  confirm: refuse,
  form: refuse,
  progress: (_title, task) => task({ signal: new AbortController().signal, report() {} }),
};

const loginUis = new WeakMap<Ui, Ui>();

/** For a `ui` that answers by itself: a login's questions, such as whether to trust a host key, go to `forLogins`. */
export function withLoginUi(ui: Ui, forLogins: Ui): Ui {
  loginUis.set(ui, forLogins);
  return ui;
}

export function loginUiOf(ui: Ui): Ui {
  return loginUis.get(ui) ?? ui;
}
