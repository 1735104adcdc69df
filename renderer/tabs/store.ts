import { create } from 'zustand';
import type { TreeNode } from '../../app/tree/nodes';

export type Tab = { id: string; title: string; icon: string } & (
  | { kind: 'folder' | 'pools' | 'profiles' | 'plugins' }
  | { kind: 'text'; text: string }
  | { kind: 'help'; plugin: string; topic: string }
  | { kind: 'explain'; nodes: TreeNode[] }
);

export const FOLDER_TAB: Tab = { id: 'folder', kind: 'folder', title: 'Table', icon: 'folder' };
export const POOLS_TAB: Tab = { id: 'pools', kind: 'pools', title: 'Filter Pools', icon: 'pool' };
export const PROFILES_TAB: Tab = { id: 'profiles', kind: 'profiles', title: 'Profiles', icon: 'profile' };
export const PLUGINS_TAB: Tab = { id: 'plugins', kind: 'plugins', title: 'Plug-ins', icon: 'plugin' };

/** Those that come back after a restart. */
export const LASTING_TABS: Tab[] = [POOLS_TAB, PROFILES_TAB, PLUGINS_TAB];

export const useTabs = create<{ tabs: Tab[]; active: string }>(() => ({ tabs: [FOLDER_TAB], active: FOLDER_TAB.id }));

/** Replaces the tab with the same id, if that is open. */
export function openTab(tab: Tab): void {
  useTabs.setState(({ tabs }) => ({
    tabs: tabs.some(({ id }) => id === tab.id)
      ? tabs.map((other) => (other.id === tab.id ? tab : other))
      : [...tabs, tab],
    active: tab.id,
  }));
}

export function closeTab(id: string): void {
  if (id === FOLDER_TAB.id) return;
  useTabs.setState(({ tabs, active }) => ({
    tabs: tabs.filter((tab) => tab.id !== id),
    active: active === id ? (tabs[tabs.findIndex((tab) => tab.id === id) - 1] ?? FOLDER_TAB).id : active,
  }));
}

export function stepTab(step: -1 | 1): void {
  useTabs.setState(({ tabs, active }) => ({
    active: (tabs.at((tabs.findIndex(({ id }) => id === active) + step) % tabs.length) ?? FOLDER_TAB).id,
  }));
}

export function showText(title: string, text: string): void {
  openTab({ id: `text:${title}`, kind: 'text', title, icon: 'text', text });
}

export function showHelp(plugin: string, topic: string): void {
  openTab({ id: 'help', kind: 'help', title: 'Help', icon: 'help', plugin, topic });
}
