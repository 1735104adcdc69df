import { FolderSync, Link, Plus, Search, X } from 'lucide-react';
import type { KeyboardEvent, MouseEvent, ReactNode } from 'react';
import { printable } from '../../app/text/printable';
import { useExplorer } from '../host/store';
import { runActionById } from '../menu/run';
import { Icon } from '../widgets/Icon';
import { IconButton } from '../widgets/IconButton';
import { FOLLOW_TERMINAL } from './ids';
import { startFinding } from './keys';
import { activate, closeTerminal, neighbour, openTerminalInView, useTerminals } from './open';
import type { Shell } from './shell';

function onTabKey(event: KeyboardEvent<HTMLElement>, active: Shell): void {
  const list = event.currentTarget;
  if (event.key === 'Delete') closeTerminal(active);
  if (event.key !== 'ArrowLeft' && event.key !== 'ArrowRight') return;
  useTerminals.setState({ active: neighbour(event.key === 'ArrowLeft' ? -1 : 1) });
  requestAnimationFrame(() => list.querySelector<HTMLElement>('[aria-selected=true]')?.focus());
}

function TerminalTab({ shell, isActive }: { shell: Shell; isActive: boolean }): ReactNode {
  const { folder, ending, phase } = shell.use();
  const host = useExplorer().connection(shell.connection)?.name ?? 'Deleted connection';
  const place = folder && folder !== '.' && (folder.split('/').at(-1) || folder);
  const close = (event: MouseEvent): void => {
    event.stopPropagation();
    closeTerminal(shell);
  };
  return (
    <button
      type="button"
      role="tab"
      ref={(element) => (isActive ? element?.scrollIntoView({ inline: 'nearest', block: 'nearest' }) : undefined)}
      className={ending && 'ended'}
      title={printable(folder ? `${host}:${folder}` : host)}
      aria-description={ending}
      aria-selected={isActive}
      tabIndex={isActive ? 0 : -1}
      onClick={() => activate(shell)}
      onAuxClick={(event) => event.button === 1 && close(event)}
    >
      <Icon name={phase === 'failed' ? 'warning' : 'terminal'} />
      <span className="label">{printable(place ? `${host}: ${place}` : host)}</span>
      <X className="close" aria-hidden onClick={close} />
    </button>
  );
}

export function TerminalTabs({ shells, active }: { shells: Shell[]; active: Shell }): ReactNode {
  const follows = useExplorer().isOn(FOLLOW_TERMINAL);
  const toggleFollowing = (): void => {
    runActionById(FOLLOW_TERMINAL, []);
    if (!follows) active.showFolder();
    active.screen.focus();
  };
  return (
    <div className="terminal-bar">
      <div className="tabs" role="tablist" aria-label="Terminals" onKeyDown={(event) => onTabKey(event, active)}>
        {shells.map((shell) => (
          <TerminalTab key={shell.key} shell={shell} isActive={shell === active} />
        ))}
      </div>
      <IconButton label="New Terminal" icon={Plus} onClick={openTerminalInView} />
      <IconButton label="Follow the Terminal's Folder" icon={FolderSync} pressed={follows} onClick={toggleFollowing} />
      <IconButton label="Open a Link…" icon={Link} onClick={() => active.pickLink()} />
      <IconButton label="Find" icon={Search} onClick={() => startFinding(active)} />
    </div>
  );
}
