import type { SEARCH_CALLS } from '../../app/contract/search';
import { YonderError } from '../../app/errors';
import type { Handlers } from '../window/call';

function notYet(): never {
  throw new YonderError('unsupported', 'Search is not available yet.');
}

export const SEARCH_HANDLERS: Handlers<keyof typeof SEARCH_CALLS> = {
  search: notYet,
  previewReplace: notYet,
  replace: notYet,
};
