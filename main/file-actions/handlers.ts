import { resolve } from 'node:path';
import type { TRANSFER_CALLS } from '../../app/contract/transfers';
import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { toProviderPath } from '../connectors/local/native-path';
import type { Handlers } from '../window/call';
import { transferInto } from './copy';
import { folderFor, placesOf } from './places';

export const TRANSFER_HANDLERS: Handlers<keyof typeof TRANSFER_CALLS> = {
  dropFiles: async ({ nodes, target, kind }, call) => {
    const isFromArchive = nodes.some((node) => node.kind === 'resource' && node.resource.attributes?.virtual);
    await transferInto(call, isFromArchive ? 'copy' : kind, placesOf(nodes), await folderFor(call, target));
  },
  async dropFromDesktop({ paths, target }, call) {
    const sources = paths.map((path) => ({ connection: LOCAL_CONNECTION_ID, path: toProviderPath(resolve(path)) }));
    await transferInto(call, 'copy', sources, await folderFor(call, target));
  },
  changeTransfer: async ({ transfer, change }, { host }) => host.transfers[change](transfer),
  clearTransfers: async (_args, { host }) => host.transfers.clearFinished(),
  limitTransfers: async ({ bytesPerSecond }, { host }) => host.transfers.setLimit(bytesPerSecond),
};
