import type { COMMANDS_CALLS } from '../../app/contract/commands';
import type { Handlers } from '../window/call';

const runOf = async (...args: Parameters<typeof import('./window-view').shownRun>) =>
  (await import('./window-view')).shownRun(...args);

export const COMMANDS_HANDLERS: Handlers<keyof typeof COMMANDS_CALLS> = {
  followRun: async ({ run }, call) => (await runOf(call.client, run)).follow(call.send, call.signal),
  cancelRun: async ({ run }, { client }) => (await runOf(client, run)).run.cancel(),
  repeatRun: async ({ run, command }, call) => void (await (await runOf(call.client, run)).run.repeat(call, command)),
  commandHistory: async (_, { host }) => (await import('./history')).historyIn(host.options.dataFolder).commands(),
};
