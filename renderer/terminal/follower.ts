const FIRST_PAUSE_MS = 120;
const LONGEST_PAUSE_MS = 8000;

/** Decides when a shell may have changed its folder: on output after Enter, and less often the longer that goes on. */
export class Follower {
  private pause?: number;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly look: () => void) {}

  typed(text: string): void {
    // The terminal's own answers to a program start with Escape, and so do the arrows.
    if (text.includes('\r') || text === '\x04') {
      this.stop();
      this.pause = FIRST_PAUSE_MS;
    } else if (!text.startsWith('\x1b')) this.pause = undefined;
  }

  printed(): void {
    if (this.pause === undefined || this.timer) return;
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.look();
    }, this.pause);
    this.pause = Math.min(2 * this.pause, LONGEST_PAUSE_MS);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
