import { FitAddon } from '@xterm/addon-fit';
import { SearchAddon } from '@xterm/addon-search';
import { Unicode11Addon } from '@xterm/addon-unicode11';
import { Terminal } from '@xterm/xterm';
import type { TerminalSize } from '../../app/contract/terminal';
import { printable } from '../../app/text/printable';
import { useLooks } from '../settings/looks';
import { attempt, showMessage } from '../status/store';
import { currentTheme, themeColour } from './theme';

const KEPT_LINES = 10_000;

function copyAddress(_event: MouseEvent, address: string): void {
  attempt('Copy', async () => {
    await navigator.clipboard.writeText(address);
    showMessage({ text: `Copied ${printable(address)}`, severity: 'info' });
  });
}

/** What a terminal shows. It outlives its view, which is unmounted while the panel is hidden. */
export class Screen {
  readonly element = document.createElement('div');
  readonly search = new SearchAddon();
  readonly xterm = new Terminal({
    allowProposedApi: true,
    fontFamily: themeColour('mono'),
    fontSize: useLooks.getState().fontSize,
    scrollback: KEPT_LINES,
    minimumContrastRatio: 4.5,
    theme: currentTheme(),
    linkHandler: { activate: copyAddress },
  });
  private readonly fitter = new FitAddon();
  private readonly observer = new ResizeObserver(() => this.fit());
  private readonly stopRestyling = useLooks.subscribe(({ fontSize }) => {
    this.xterm.options = { theme: currentTheme(), fontSize };
    this.fit();
  });
  private wantsFocus = false;

  constructor() {
    this.element.className = 'terminal-screen';
    for (const addon of [this.fitter, this.search, new Unicode11Addon()]) this.xterm.loadAddon(addon);
    this.xterm.unicode.activeVersion = '11';
    this.observer.observe(this.element);
  }

  get size(): TerminalSize {
    return { columns: this.xterm.cols, rows: this.xterm.rows };
  }

  showIn(parent: HTMLElement): void {
    parent.replaceChildren(this.element);
    if (!this.xterm.element) this.xterm.open(this.element);
    this.fit();
    if (this.wantsFocus) this.focus();
  }

  /** Now, or as soon as it shows. */
  focus(): void {
    this.wantsFocus = !this.element.isConnected;
    this.xterm.focus();
  }

  /** Settles once the text is taken in. */
  write(text: string): Promise<void> {
    return new Promise((done) => this.xterm.write(text, done));
  }

  dispose(): void {
    this.stopRestyling();
    this.observer.disconnect();
    this.element.remove();
    this.xterm.dispose();
  }

  /** Out of sight it keeps its size, so that programs do not draw for a grid that nobody sees. */
  private fit(): void {
    if (this.element.clientWidth > 0 && this.element.clientHeight > 0) this.fitter.fit();
  }
}
