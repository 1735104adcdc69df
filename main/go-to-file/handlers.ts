import type { GO_TO_FILE_CALLS } from '../../app/contract/go-to-file';
import type { Handlers } from '../window/call';

export const GO_TO_FILE_HANDLERS: Handlers<keyof typeof GO_TO_FILE_CALLS> = {};
