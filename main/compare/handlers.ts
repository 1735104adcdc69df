import type { COMPARE_CALLS } from '../../app/contract/compare';
import type { Handlers } from '../window/call';

export const COMPARE_HANDLERS: Handlers<keyof typeof COMPARE_CALLS> = {
  async readForCompare({ places }, { host, client, signal }) {
    const { readForCompare } = await import('./read');
    const sources = [];
    // One after the other, as each login may have questions.
    for (const { connection, path } of places) {
      const { provider } = await host.reach(connection, { ui: client.ui, signal });
      const { name, charset } = host.connection(connection);
      sources.push({ provider, path, charset, hostName: name });
    }
    return readForCompare(sources, signal);
  },
};
