import type { EDITOR_CALLS } from '../../app/contract/editor';
import type { Handlers } from '../window/call';

export const EDITOR_HANDLERS: Handlers<keyof typeof EDITOR_CALLS> = {};
