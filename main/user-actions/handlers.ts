import type { USER_ACTIONS_CALLS } from '../../app/contract/user-actions';
import type { Handlers } from '../window/call';

const manage = (): Promise<typeof import('./manage')> => import('./manage');

export const USER_ACTIONS_HANDLERS: Handlers<keyof typeof USER_ACTIONS_CALLS> = {
  newUserAction: async ({ type, nodes }, call) => (await manage()).askItem({ ...call, nodes }, type),
  changeUserAction: async ({ item, change, nodes }, call) =>
    (await manage()).changeItem({ ...call, nodes }, item, change),
  approveUserActions: async (_args, call) => (await manage()).approveAll(call),
  exportUserActions: async (_args, call) => (await manage()).exportAsPlugin(call),
};
