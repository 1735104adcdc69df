import {
  type KeyboardEvent,
  type ReactNode,
  useCallback,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import type { MenuItem } from '../../app/menus/model';
import { menuFor } from '../../app/tree/menu';
import { useExplorer } from '../host/store';
import { openHelpOf, useHint } from './hints';
import { MenuPanel } from './MenuPanel';
import { runItem } from './run';
import { closeMenus, type Popup } from './store';

/** The pointer may cross other items on its way to an open submenu. */
const HOVER_DELAY_MS = 120;

const itemKey = (item: MenuItem | undefined): string => (item && ('items' in item ? item.id : item.key)) ?? '';

function useCloseOnLeave(close: () => void): void {
  useEffect(() => {
    const onPointerDown = ({ target }: Event): void => {
      if (!(target instanceof Element && target.closest('.menu'))) closeMenus();
    };
    const leaving = new AbortController();
    const { signal } = leaving;
    addEventListener('pointerdown', onPointerDown, { capture: true, signal });
    addEventListener('resize', close, { signal });
    return () => leaving.abort();
  }, [close]);
}

export function PopupMenu({ popup }: { popup: Popup }): ReactNode {
  const explorer = useExplorer();
  const menu = useMemo(() => menuFor(explorer, popup.nodes), [explorer, popup]);
  // The highlighted item of each open panel. Keys, not indexes: the menu may change while it is open.
  const [path, setPath] = useState([popup.byKeyboard ? itemKey(menu[0]) : '']);
  const [opener] = useState(document.activeElement);
  const hoverTimer = useRef<ReturnType<typeof setTimeout>>(undefined);

  const panels: { label: string; items: MenuItem[]; active: number }[] = [];
  let next: { label: string; items: MenuItem[] } | undefined = { label: 'Actions', items: menu };
  for (const key of path) {
    if (!next) break;
    const active: number = next.items.findIndex((item) => itemKey(item) === key);
    const item: MenuItem | undefined = next.items[active];
    panels.push({ label: next.label, items: next.items, active });
    next = item && 'items' in item ? item : undefined;
  }
  const level = panels.length - 1;
  const { items = [], active = -1 } = panels[level] ?? {};
  const highlighted = items[active];

  useHint(highlighted);
  const close = useCallback((): void => {
    if (opener instanceof HTMLElement) opener.focus();
    closeMenus();
  }, [opener]);
  useCloseOnLeave(close);
  useLayoutEffect(() => () => clearTimeout(hoverTimer.current), []);

  function highlight(at: number, item: MenuItem | undefined, inner: string[] = []): void {
    clearTimeout(hoverTimer.current);
    const wanted = [...path.slice(0, at), itemKey(item), ...inner];
    if (wanted.join('\0') !== path.join('\0')) setPath(wanted);
  }

  function choose(at: number, item: MenuItem | undefined, byKeyboard: boolean): void {
    if (!item?.enabled) return;
    if ('items' in item) highlight(at, item, [byKeyboard ? itemKey(item.items[0]) : '']);
    else {
      close();
      runItem(item, popup.nodes);
    }
  }

  function hover(at: number, item: MenuItem | undefined): void {
    const go = (): void => highlight(at, item, item && 'items' in item ? [''] : []);
    clearTimeout(hoverTimer.current);
    if (at < level && itemKey(item) !== path[at]) hoverTimer.current = setTimeout(go, HOVER_DELAY_MS);
    else go();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key } = event;
    event.preventDefault();
    const moves: Record<string, number> = {
      ArrowDown: (active + 1) % items.length,
      ArrowUp: Math.max(active, 0) - 1,
      Home: 0,
      End: -1,
    };
    const move = moves[key];
    if (move !== undefined) highlight(level, items.at(move));
    else if (key === 'Enter' || key === ' ' || (key === 'ArrowRight' && highlighted && 'items' in highlighted))
      choose(level, highlighted, true);
    else if ((key === 'ArrowLeft' || key === 'Escape') && level > 0) setPath(path.slice(0, level));
    else if (key === 'Escape' || key === 'Tab') close();
    else if (key === 'F1') openHelpOf(highlighted, close);
    else if (!event.ctrlKey && !event.metaKey) {
      const hasMnemonic = ({ label, mnemonic = -1 }: MenuItem): boolean =>
        label[mnemonic]?.toLowerCase() === key.toLowerCase();
      choose(level, items.find(hasMnemonic), true);
    }
  }

  return (
    <div role="none" onKeyDown={onKeyDown} onContextMenu={(event) => event.preventDefault()}>
      {panels.map((panel, at) => (
        <MenuPanel
          key={path.slice(0, at).join('\0')}
          {...panel}
          level={at}
          hasFocus={at === level}
          isOpen={at < level}
          point={at === 0 ? popup : undefined}
          onHover={(index) => hover(at, panel.items[index])}
          onChoose={(index) => choose(at, panel.items[index], false)}
        />
      ))}
    </div>
  );
}
