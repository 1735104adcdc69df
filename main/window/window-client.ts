import { abortable, onAbort } from '../../app/abort';
import type { Progress, Ui } from '../../app/api/types/ui';
import type { Events } from '../../app/contract/messages';
import { YonderError } from '../../app/errors';
import type { TreeNode } from '../../app/tree/nodes';
import type { Client } from '../host/client';
import { OpenForms, type Tell } from './open-forms';

const KEPT_UNDOS = 50;

/** A window, as the host's code talks to it. */
export class WindowClient implements Client {
  readonly stays = true;
  readonly forms: OpenForms;
  readonly ui: Ui = {
    message: async (text, severity) =>
      this.tell('message', {
        text: String(text),
        severity: severity === 'warning' || severity === 'error' ? severity : 'info',
      }),
    showText: async (title, text) => this.tell('text', { title: String(title), text: String(text) }),
    confirm: async (question, options) => (await this.forms.show(question, options?.signal)) !== undefined,
    form: (form, options) => this.forms.show(form, options?.signal),
    progress: (title, task) => this.showProgress(String(title), task),
  };
  private readonly tasks = new Map<number, AbortController>();
  private readonly undos = new Map<number, () => Promise<void>>();
  private lastTask = 0;
  private lastUndo = 0;

  constructor(
    readonly tell: Tell,
    private readonly closed: AbortSignal,
  ) {
    this.forms = new OpenForms(tell, closed);
  }

  reveal(node: TreeNode, expand = false): void {
    this.tell('reveal', { node, expand });
  }

  select(made: Events['made']): void {
    this.tell('made', made);
  }

  show(file: Events['show']): void {
    this.tell('show', file);
  }

  offerUndo(text: string, undo: () => Promise<void>): void {
    this.undos.set(++this.lastUndo, undo);
    this.undos.delete(this.lastUndo - KEPT_UNDOS);
    this.tell('message', { text, severity: 'info', undo: this.lastUndo });
  }

  async undo(id: number): Promise<void> {
    const undo = this.undos.get(id);
    if (!undo) throw new YonderError('not-found', 'That can no longer be undone.');
    await undo();
    this.undos.delete(id);
  }

  cancelTask(id: number): void {
    this.tasks.get(id)?.abort();
  }

  private async showProgress<T>(title: string, task: (progress: Progress) => Promise<T>): Promise<T> {
    const id = ++this.lastTask;
    const controller = new AbortController();
    const stop = onAbort(this.closed, () => controller.abort());
    const report: Progress['report'] = ({ message, fraction }) => {
      if (!this.tasks.has(id)) return;
      const share = typeof fraction === 'number' ? fraction : undefined;
      this.tell('taskUpdated', { id, title, message: message && String(message), fraction: share });
    };
    this.tasks.set(id, controller);
    report({});
    try {
      return await abortable(Promise.resolve(task({ signal: controller.signal, report })), controller.signal);
    } finally {
      stop();
      this.tasks.delete(id);
      this.tell('taskEnded', { id });
    }
  }
}
