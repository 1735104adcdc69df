import type { ConsoleMatch, ConsolePattern, OutputConsole, PatternMatchListener } from '../../app/api/types/console';
import type { ConsoleDocument } from './document';
import { Scanner } from './scanner';

/** How far a listener has come in a document. */
export interface Progress {
  document?: ConsoleDocument;
  /** The start of the first line that may have more matches. */
  scanned: number;
  /** The end of the last match that it was told of. */
  told: number;
}

export interface AttachmentOptions {
  pattern: ConsolePattern;
  console: OutputConsole;
  load(): Promise<PatternMatchListener>;
  /** The listener threw, or could not be loaded. */
  onError(error: unknown): void;
  onSlow(error: unknown): void;
  progress?: Progress;
}

/** One listener on one console. Its methods never reject, and are called one after another. */
export class Attachment {
  readonly progress: Progress;
  /** It is told of no more matches. */
  isOver = false;
  private listener?: PatternMatchListener;
  private readonly scanner: Scanner;

  constructor(readonly options: AttachmentOptions) {
    this.scanner = Scanner.acquire(options.pattern);
    this.progress = options.progress ?? { scanned: 0, told: 0 };
  }

  async scan(document: ConsoleDocument, withUnfinished: boolean): Promise<void> {
    const { progress } = this;
    if (!this.listener && !this.isOver) await this.connect();
    if (progress.document !== document) Object.assign(progress, { document, scanned: 0, told: 0 });
    progress.scanned = Math.max(progress.scanned, document.start);
    while (!this.isOver && progress.scanned < document.settled) {
      const text = document.linesFrom(progress.scanned);
      await this.tell(text, progress.scanned);
      if (!this.isOver) progress.scanned += text.length;
    }
    if (withUnfinished && !this.isOver) await this.tell(document.unfinished, document.settled);
  }

  async disconnect(): Promise<void> {
    this.scanner.release();
    await this.guarded(() => this.listener?.disconnect?.(this.options.console));
  }

  private async connect(): Promise<void> {
    await this.guarded(async () => {
      this.listener = await this.options.load();
      await this.listener.connect?.(this.options.console);
    });
    if (!this.listener) this.isOver = true;
  }

  private async tell(text: string, offset: number): Promise<void> {
    const matches = await this.scanner.scan(text, offset).catch((error: unknown): ConsoleMatch[] => {
      this.isOver = true;
      this.options.onSlow(error);
      return [];
    });
    for (const match of matches) {
      if (this.isOver || match.offset < this.progress.told) continue;
      this.progress.told = match.offset + match.length;
      await this.guarded(() => this.listener?.matchFound(match, this.options.console));
    }
  }

  private async guarded(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!this.isOver) this.options.onError(error);
    }
  }
}
