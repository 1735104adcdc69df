import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { Place } from '../../app/transfers/model';
import type { Command } from '../menu/bindings';

export interface Tab {
  id: string;
  /** For a tab whose id can change: its view stays mounted as long as this stays. */
  key?: string;
  title: string;
  icon: string;
  /** It stays mounted while the tab is open. */
  view: ReactNode;
  tooltip?: string;
  /** The file that it shows. */
  place?: Place;
  /** What the palette and the menu bar offer while it is open. */
  commands?: { title: string; list: Command[] };
  /** Marks it as holding what is not saved. */
  dirty?: boolean;
  /** It comes back after a restart, made anew from its id. */
  lasting?: boolean;
  /** Asked when the user closes it. */
  mayClose?(): Promise<boolean>;
}

/** The tables' tab is always there, before the others. */
export const FOLDER_TAB_ID = 'folder';

export const useTabs = create<{ tabs: Tab[]; active: string }>(() => ({ tabs: [], active: FOLDER_TAB_ID }));

export function shownTab(): Tab | undefined {
  const { tabs, active } = useTabs.getState();
  return tabs.find(({ id }) => id === active);
}

export function activateTab(id: string): void {
  useTabs.setState({ active: id });
}

/** Replaces the tab with the same id, if that is open. */
export function openTab(tab: Tab): void {
  useTabs.setState(({ tabs }) => ({
    tabs: tabs.some(({ id }) => id === tab.id)
      ? tabs.map((other) => (other.id === tab.id ? tab : other))
      : [...tabs, tab],
    active: tab.id,
  }));
}

export function updateTab(id: string, changes: Partial<Tab>): void {
  useTabs.setState(({ tabs, active }) => ({
    tabs: tabs.map((tab) => (tab.id === id ? { ...tab, ...changes } : tab)),
    active: active === id ? (changes.id ?? id) : active,
  }));
}

export function closeTab(id: string): void {
  const tab = useTabs.getState().tabs.find((other) => other.id === id);
  if (tab?.mayClose) void tab.mayClose().then((may) => may && removeTab(id));
  else if (tab) removeTab(id);
}

/** Closes it unasked. */
export function removeTab(id: string): void {
  useTabs.setState(({ tabs, active }) => ({
    tabs: tabs.filter((tab) => tab.id !== id),
    active: active === id ? (tabs[tabs.findIndex((tab) => tab.id === id) - 1]?.id ?? FOLDER_TAB_ID) : active,
  }));
}

export function stepTab(step: -1 | 1): void {
  const { tabs, active } = useTabs.getState();
  const ids = [FOLDER_TAB_ID, ...tabs.map(({ id }) => id)];
  activateTab(ids.at((ids.indexOf(active) + step) % ids.length) ?? FOLDER_TAB_ID);
}
