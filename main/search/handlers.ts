import type { SEARCH_CALLS } from '../../app/contract/search';
import { MOST_MATCHES } from '../../app/search/model';
import type { Handlers } from '../window/call';

export const SEARCH_HANDLERS: Handlers<keyof typeof SEARCH_CALLS> = {
  search: async (args, call) =>
    (await import('./search')).search(call.host, { ...args, limit: MOST_MATCHES }, call, call.send),
  previewReplace: async (args, call) => (await import('./replace')).previewReplace(args, call),
  replace: async (args, call) => (await import('./replace')).replace(args, call),
};
