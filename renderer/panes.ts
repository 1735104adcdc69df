// Where the keyboard's focus goes between the parts of the window.
import { usePanel } from './panel/store';
import { activeTable } from './table/tables';
import { useTabs } from './tabs/store';

const isShown = (element: Element | null): element is HTMLElement =>
  element instanceof HTMLElement && element.checkVisibility({ checkVisibilityCSS: true });

function shownPanes(): HTMLElement[] {
  return [...document.querySelectorAll('#tree, .table, .page, [data-pane], #properties')].filter(isShown);
}

export function focusNextPane(step: -1 | 1): void {
  const panes = shownPanes();
  const current = panes.findIndex((pane) => pane.contains(document.activeElement));
  panes.at((current + step) % panes.length)?.focus({ preventScroll: true });
}

export function focusOpenView(): void {
  [
    document.getElementById(activeTable().id),
    ...document.querySelectorAll('.page, .tab-panel [data-pane]'),
    document.getElementById('tree'),
  ]
    .find(isShown)
    ?.focus({ preventScroll: true });
}

function rescueFocus(): void {
  const { activeElement, body } = document;
  if ((activeElement !== body && isShown(activeElement)) || document.querySelector('dialog[open], .menu')) return;
  focusOpenView();
}

/** When what had the focus is closed or hidden, the open view takes it, so that the keys keep working. */
export function keepFocusInSight(): void {
  const soon = (): void => void requestAnimationFrame(rescueFocus);
  useTabs.subscribe(soon);
  usePanel.subscribe(soon);
  // A tab that opens must not be hidden behind the panel.
  useTabs.subscribe(({ active }, before) => active !== before.active && usePanel.setState({ isMaximized: false }));
  addEventListener('focusout', ({ relatedTarget }) => relatedTarget === null && document.hasFocus() && soon());
  for (const type of ['click', 'keyup']) addEventListener(type, soon);
}
