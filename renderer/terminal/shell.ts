import { create } from 'zustand';
import { LONGEST_PASTE } from '../../app/contract/terminal';
import { hasCode, messageOf, YonderError } from '../../app/errors';
import { type LinkSource, openLink, pickLink } from '../console/links';
import { call } from '../host/client';
import { currentExplorer } from '../host/store';
import { attempt } from '../status/store';
import { activeTable } from '../table/tables';
import { Follower } from './follower';
import { FOLLOW_TERMINAL } from './ids';
import { linesOf, linkProvider } from './links';
import { Screen } from './screen';

/** Undoes the modes that a program may have left on: colours, margins, the mouse, bracketed paste. */
const PLAIN_MODES = '\x1b[!p\x1b[?1000l\x1b[?1002l\x1b[?1003l\x1b[?1006l';
const LEAVE_FULL_SCREEN = '\x1b[?1049l';

interface ShellState {
  phase: 'starting' | 'running' | 'exited' | 'failed';
  /** Why it is over. */
  ending?: string;
  /** Where it was last seen to be. */
  folder?: string;
  isFinding: boolean;
}

let lastKey = 0;

/** One terminal: its screen, and the shell on the host that it talks to. */
export class Shell {
  readonly key = ++lastKey;
  readonly screen = new Screen();
  readonly use = create<ShellState>(() => ({ phase: 'starting', isFinding: false }));
  private readonly closing = new AbortController();
  private readonly follower = new Follower(() => this.follow());
  /** The host's id for it, while it runs. */
  private terminal?: string;
  private typedAhead = '';
  private followed?: string;

  constructor(
    readonly connection: string,
    folder: string | undefined,
  ) {
    this.use.setState({ folder });
    const { xterm } = this.screen;
    xterm.onData((text) => this.type(text));
    xterm.onBinary((text) => this.type(text, true));
    xterm.onResize(() => this.tellSize());
    xterm.registerLinkProvider(
      linkProvider(xterm, (link, above) =>
        attempt("Find the terminal's folder", async () => openLink(link, { ...(await this.findSource()), above })),
      ),
    );
  }

  async start(): Promise<void> {
    const { connection, screen } = this;
    this.use.setState({ phase: 'starting', ending: undefined });
    try {
      const status = await call(
        'openTerminal',
        { connection, folder: this.use.getState().folder, size: screen.size },
        {
          signal: this.closing.signal,
          onPart: (part) => (typeof part === 'string' ? this.print(part) : this.began(part.terminal)),
        },
      );
      this.end('exited', status === 0 ? 'The shell has ended.' : `The shell has ended with status ${status}.`);
    } catch (error) {
      this.end('failed', hasCode(error, 'cancelled') ? 'The login was cancelled.' : messageOf(error));
    }
  }

  restart(): void {
    const { xterm } = this.screen;
    const { type, cursorX } = xterm.buffer.active;
    xterm.write(`${type === 'alternate' ? LEAVE_FULL_SCREEN : ''}${PLAIN_MODES}${cursorX > 0 ? '\r\n' : ''}`);
    this.screen.focus();
    void this.start();
  }

  copy(): void {
    const { xterm } = this.screen;
    if (xterm.hasSelection()) attempt('Copy', () => navigator.clipboard.writeText(xterm.getSelection()));
  }

  paste(read: () => Promise<string> | string): void {
    attempt('Paste', async () => {
      // An Escape could end a bracketed paste early, and have the rest run.
      const text = (await read()).replace(/\r\n?/g, '\n').replace(/(?![\t\n])\p{Cc}/gu, '');
      const { terminal } = this;
      if (text.length > LONGEST_PASTE)
        throw new YonderError('too-large', 'That is too much to paste: over 4 MB. Upload it as a file.');
      if (!terminal || (text.includes('\n') && !(await call('mayPasteLines', { terminal, text })))) return;
      this.screen.xterm.paste(text);
      this.screen.focus();
    });
  }

  pickLink(): void {
    pickLink(linesOf(this.screen.xterm.buffer.active), () => this.findSource());
  }

  /** Takes the table to the shell's folder, even if it was there before. */
  showFolder(): void {
    this.followed = undefined;
    attempt("Find the terminal's folder", async () => {
      const folder = await this.findFolder();
      if (folder) await this.lead(folder);
      else if (this.terminal) throw new YonderError('unsupported', 'This host does not tell where the shell is.');
    });
  }

  async mayClose(): Promise<boolean> {
    return !this.terminal || call('mayCloseTerminal', { terminal: this.terminal });
  }

  dispose(): void {
    this.closing.abort();
    this.screen.dispose();
  }

  private began(terminal: string): void {
    this.terminal = terminal;
    this.use.setState({ phase: 'running' });
    this.tellSize();
    if (this.typedAhead) this.type(this.typedAhead);
    this.typedAhead = '';
  }

  private print(text: string): Promise<void> {
    this.follower.printed();
    return this.screen.write(text);
  }

  private end(phase: 'exited' | 'failed', ending: string): void {
    this.terminal = undefined;
    this.typedAhead = '';
    this.follower.stop();
    this.use.setState({ phase, ending });
  }

  // Should one of these calls fail, so does the one that runs the shell, and that says why.
  private type(text: string, isBinary?: boolean): void {
    const { terminal } = this;
    this.follower.typed(text);
    if (terminal) call('typeInTerminal', { terminal, text, isBinary }).catch(() => {});
    else if (this.use.getState().phase === 'starting') this.typedAhead += text;
    else if (text === '\r') this.restart();
  }

  private tellSize(): void {
    const { terminal, screen } = this;
    if (terminal) call('resizeTerminal', { terminal, size: screen.size }).catch(() => {});
  }

  private async findFolder(): Promise<string | undefined> {
    const { terminal } = this;
    const folder = terminal && (await call('terminalFolder', { terminal }).catch(() => undefined));
    if (folder) this.use.setState({ folder });
    return folder;
  }

  private async findSource(): Promise<LinkSource> {
    await this.findFolder();
    return { connection: this.connection, folder: this.use.getState().folder ?? '~' };
  }

  private follow(): void {
    const { element, xterm } = this.screen;
    if (!currentExplorer().isOn(FOLLOW_TERMINAL) || !element.isConnected || xterm.buffer.active.type !== 'normal')
      return;
    void this.findFolder().then((folder) => (folder && folder !== this.followed ? this.lead(folder) : undefined));
  }

  private async lead(folder: string): Promise<void> {
    this.followed = folder;
    const files = currentExplorer().filesOf(this.connection);
    if (files) await activeTable().goToPath(files, folder);
  }
}
