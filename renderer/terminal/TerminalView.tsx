import { type ClipboardEvent, type MouseEvent, type ReactNode, useLayoutEffect, useRef } from 'react';
import { printable } from '../../app/text/printable';
import { Icon } from '../widgets/Icon';
import { FindBar } from './FindBar';
import { isForShell } from './keys';
import { closeTerminal, openTerminalInView, useTerminals } from './open';
import type { Shell } from './shell';
import { TerminalTabs } from './TerminalTabs';

function Ending({ shell }: { shell: Shell }): ReactNode {
  const { phase, ending } = shell.use();
  if (!ending) return undefined;
  return (
    <div className={`terminal-ending ${phase}`} role="alert">
      <Icon name={phase === 'failed' ? 'warning' : 'info'} />
      <p>{printable(ending)}</p>
      <button type="button" title="Enter" onClick={() => shell.restart()}>
        Restart
      </button>
      <button type="button" onClick={() => closeTerminal(shell)}>
        Close
      </button>
    </div>
  );
}

function ShellView({ shell }: { shell: Shell }): ReactNode {
  const { phase, isFinding } = shell.use();
  const { screen } = shell;
  const place = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    if (place.current) screen.showIn(place.current);
    screen.xterm.attachCustomKeyEventHandler((event) => isForShell(shell, event));
    screen.xterm.textarea?.setAttribute('aria-description', 'F6 leaves the terminal.');
  }, [shell, screen]);
  const onPaste = (event: ClipboardEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    const text = event.clipboardData.getData('text/plain');
    shell.paste(() => text);
  };
  const onRightClick = (event: MouseEvent): void => {
    event.preventDefault();
    if (screen.xterm.hasSelection()) {
      shell.copy();
      screen.xterm.clearSelection();
    } else if (screen.xterm.modes.mouseTrackingMode === 'none') shell.paste(() => navigator.clipboard.readText());
  };
  return (
    <div className="terminal-body">
      <section
        ref={place}
        aria-label="Screen"
        aria-busy={phase === 'starting'}
        data-pane
        tabIndex={-1}
        onFocus={({ target, currentTarget }) => target === currentTarget && screen.focus()}
        onPasteCapture={onPaste}
        onContextMenu={onRightClick}
      />
      {phase === 'starting' && <output className="terminal-starting">Starting…</output>}
      {isFinding && <FindBar shell={shell} />}
      <Ending shell={shell} />
    </div>
  );
}

export function TerminalView(): ReactNode {
  const { shells, active } = useTerminals();
  if (!active) {
    return (
      <div className="empty no-terminals">
        <p>Choose Open Terminal Here on any folder, or start one where the table is.</p>
        <button type="button" onClick={openTerminalInView}>
          New Terminal
        </button>
      </div>
    );
  }
  return (
    <div className="terminals">
      <TerminalTabs shells={shells} active={active} />
      <ShellView key={active.key} shell={active} />
    </div>
  );
}
