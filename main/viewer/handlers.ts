import type { VIEWER_CALLS } from '../../app/contract/viewer';
import type { Handlers } from '../window/call';

export const VIEWER_HANDLERS: Handlers<keyof typeof VIEWER_CALLS> = {};
