import type { CONSOLE_CALLS } from '../../app/contract/console';
import type { Handlers } from '../window/call';
import { boardOf } from './board';
import { watchOutput } from './watch';

export const CONSOLE_HANDLERS: Handlers<keyof typeof CONSOLE_CALLS> = {
  watchOutput: (_, call) => watchOutput(call),
  clearProblems: (_, { host }) => boardOf(host).clear(),
  locateFile: async (args, call) => (await import('./locate')).locateFile(args, call),
};
