// The native menu bar holds what the palette offers, sorted into menus.
import type { MenuEntry } from '../../app/contract/desktop';
import { call } from '../host/client';
import { currentExplorer, useHost } from '../host/store';
import { onSubjectChange, subjectNodes } from '../menu/active-selection';
import { followContained, lookInsideOnce, withKnown } from '../menu/contained';
import { actionOffers, type Offer, tabOffers, windowOffers } from '../menu/offers';
import { closeMenus, useMenu } from '../menu/store';
import { useTabs } from '../tabs/store';

const PAUSE_MS = 250;

/** Each menu's groups of ids, without `yonder.`. What is not named here goes under Tools. */
const PLACES: Record<string, string[]> = {
  File: [
    'newConnection newTerminal goToFile',
    'editor.save editor.compile editor.reload editor.compare closeTab',
    'import exportTable',
    'openSettings',
  ],
  Edit: [
    'editor.undo editor.redo',
    'editor.find editor.replace editor.findNext editor.findPrevious openSearch',
    'editor.selectNext editor.toggleComment editor.moveLineUp editor.moveLineDown editor.deleteLine',
  ],
  View: [
    'palette',
    'toggleTerminal openCommands openProblems openTransfers showOpenCopies scratchpad',
    'splitTable showHidden showPools',
    'refreshAll collapseAll',
    'zoomIn zoomOut resetZoom fullScreen',
  ],
  Go: [
    'goToPath narrowTable goToTree editor.goToLine',
    'nextTab previousTab nextPane previousPane',
    'nextMatch previousMatch nextProblem previousProblem',
  ],
  Help: ['help', 'showLog about'],
};
/** The system's menu has its own. */
const LEFT_OUT = 'quit';

type Placed = Offer & { menu: string; key: string; separatorBefore: boolean };

const nameOf = ({ item }: Offer): string => item.id.replace(/^yonder\./, '');

function inMenu(menu: string, offers: Offer[], keyOf = ({ item }: Offer): string => item.key): Placed[] {
  return offers.map((offer, index) => ({
    ...offer,
    menu,
    key: keyOf(offer),
    separatorBefore: index === 0 || offer.item.separatorBefore,
  }));
}

function placedOffers(): Placed[] {
  const [explorer, nodes] = [currentExplorer(), withKnown(subjectNodes())];
  const [ofTab, ofWindow] = [tabOffers().map((offer) => ({ ...offer, trail: [] })), windowOffers(explorer)];
  const rest = new Set([...ofTab, ...ofWindow].filter((offer) => nameOf(offer) !== LEFT_OUT));
  const take = (name: string): Offer[] => {
    const offer = [...rest].find((other) => nameOf(other) === name);
    return offer && rest.delete(offer) ? [{ ...offer, item: { ...offer.item, separatorBefore: false } }] : [];
  };
  const named = Object.entries(PLACES).flatMap(([menu, groups]) =>
    groups.flatMap((names) => inMenu(menu, names.split(' ').flatMap(take), ({ item }) => item.id)),
  );
  return [
    ...named,
    ...inMenu(
      'Edit',
      ofTab.filter((offer) => rest.has(offer)),
    ),
    ...inMenu(
      'Selection',
      nodes.length > 0 ? actionOffers(explorer, nodes) : [],
      ({ item }) => `selection ${item.key}`,
    ),
    ...inMenu(
      'Tools',
      ofWindow.filter((offer) => rest.has(offer)),
    ),
  ];
}

function entryOf({ menu, key, separatorBefore, trail, item }: Placed): MenuEntry {
  const { label, enabled, checked, accelerator } = item;
  return { key, trail: [menu, ...trail], label, enabled, checked, accelerator, separatorBefore };
}

let shown = '';
let timer: number | undefined;

function show(): void {
  timer = undefined;
  lookInsideOnce(subjectNodes());
  const entries = placedOffers().map(entryOf);
  if (JSON.stringify(entries) === shown) return;
  shown = JSON.stringify(entries);
  call('showMenuBar', { entries }).catch(() => {});
}

function showSoon(): void {
  if (timer === undefined) timer = window.setTimeout(show, PAUSE_MS);
}

/** The bar may be a moment behind, so the offer is looked up anew. */
export function chooseInMenuBar(key: string): void {
  const offer = placedOffers().find((other) => other.key === key);
  // A checkbox flips itself on a click, whether or not the action runs.
  if (offer?.item.checked !== undefined) shown = '';
  showSoon();
  if (document.querySelector('dialog[open]')) return;
  if (useMenu.getState().popup) closeMenus();
  if (offer?.item.enabled) offer.run();
}

export function keepMenuBar(): void {
  showSoon();
  for (const store of [useHost, useTabs]) store.subscribe(showSoon);
  onSubjectChange(showSoon);
  followContained(showSoon);
}
