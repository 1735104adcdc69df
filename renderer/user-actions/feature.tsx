import type { Feature } from '../feature';
import { openTab, type Tab } from '../tabs/store';
import { UserActionsView } from './UserActionsView';

const TAB: Tab = { id: 'user-actions', title: 'User Actions', icon: 'play', view: <UserActionsView />, lasting: true };
const open = (): void => openTab(TAB);

export const userActionsFeature: Feature = {
  actions: { 'yonder.openUserActions': open, 'yonder.manageUserActions': open },
  restoreTab: (id) => (id === TAB.id ? TAB : undefined),
};
