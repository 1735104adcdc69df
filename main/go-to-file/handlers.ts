import type { GO_TO_FILE_CALLS } from '../../app/contract/go-to-file';
import type { Handlers } from '../window/call';
import { addRecentFile, recentFiles } from './recent-files';

export const GO_TO_FILE_HANDLERS: Handlers<keyof typeof GO_TO_FILE_CALLS> = {
  listFiles: async ({ scope }, call) =>
    (await import('../search/list-files')).listFiles(call.host, scope, call, call.send),
  recentFiles: (_args, { host }) => recentFiles(host.options.dataFolder),
  noteOpenedFile: (file, { host }) => addRecentFile(host.options.dataFolder, file),
};
