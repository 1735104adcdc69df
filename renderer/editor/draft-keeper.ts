import type { Draft } from '../../app/editor/model';
import { messageOf } from '../../app/errors';
import { call } from '../host/client';

const SHORTEST_WAIT_MS = 200;
const CHARACTERS_PER_MS = 4000;
const NO_KEY_STORE = 'The file is private and this system has no key store, so unsaved text is not written to disk.';

function newId(): string {
  return [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Hands a tab's unsaved text to the host, a moment after each change. */
export class DraftKeeper {
  /** While the host has a draft. */
  id?: string;
  private timer?: ReturnType<typeof setTimeout>;

  /** `onKept` gets the reason if the text would not outlast a restart. */
  constructor(
    private readonly current: () => Draft | undefined,
    private readonly onKept: (problem?: string) => void,
  ) {}

  changed(length: number): void {
    // The first change goes at once, so that quitting right after it asks.
    this.timer ??= setTimeout(this.flush, this.id ? SHORTEST_WAIT_MS + length / CHARACTERS_PER_MS : 0);
  }

  readonly flush = (): void => {
    if (this.timer === undefined) return;
    this.send(this.current());
  };

  send(draft: Draft | undefined): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!draft && !this.id) return;
    const id = this.id ?? newId();
    this.id = draft && id;
    call('keepDraft', { id, draft }).then(
      (isKept) => this.onKept(isKept ? undefined : NO_KEY_STORE),
      (error: unknown) => this.onKept(messageOf(error)),
    );
  }
}
