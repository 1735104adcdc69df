import { lazy } from 'react';
import type { TreeNode } from '../../app/tree/nodes';
import { openTab, type Tab } from '../tabs/store';
import { ExplainView } from './ExplainView';
import { PluginsView } from './PluginsView';
import { PoolsView } from './PoolsView';
import { ProfilesView } from './ProfilesView';
import { TextView } from './TextView';

const HelpView = lazy(async () => ({ default: (await import('./HelpView')).HelpView }));

export const POOLS_TAB: Tab = { id: 'pools', title: 'Filter Pools', icon: 'pool', view: <PoolsView />, lasting: true };
export const PROFILES_TAB: Tab = {
  id: 'profiles',
  title: 'Profiles',
  icon: 'profile',
  view: <ProfilesView />,
  lasting: true,
};
export const PLUGINS_TAB: Tab = {
  id: 'plugins',
  title: 'Plug-ins',
  icon: 'plugin',
  view: <PluginsView />,
  lasting: true,
};

export function showText(title: string, text: string): void {
  openTab({ id: `text:${title}`, title, icon: 'text', view: <TextView title={title} text={text} /> });
}

export function showHelp(plugin: string, topic: string): void {
  openTab({ id: 'help', title: 'Help', icon: 'help', view: <HelpView plugin={plugin} topic={topic} /> });
}

export function showExplanation(nodes: TreeNode[]): void {
  openTab({ id: 'explain', title: 'Why Not Here?', icon: 'help', view: <ExplainView nodes={nodes} /> });
}
