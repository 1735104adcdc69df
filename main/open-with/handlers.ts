import { onAbort } from '../../app/abort';
import type { OPEN_WITH_CALLS } from '../../app/contract/open-with';
import type { Handlers } from '../window/call';

export const OPEN_WITH_HANDLERS: Handlers<keyof typeof OPEN_WITH_CALLS> = {
  async followCopies(_args, { host, signal, send }) {
    if (host.options.openExternally) host.setSystemProperty('yonder.desktop', 'true');
    const copies = await (await import('./copies')).copiesOf(host);
    const tell = (): void => void send(copies.list()).catch(() => {});
    const stop = copies.changed.on(tell);
    tell();
    await new Promise<void>((resolve) => onAbort(signal, resolve));
    stop();
  },
  async changeCopy({ copy, change }, { host, client, signal }) {
    const copies = await (await import('./copies')).copiesOf(host);
    await copies.change(copy, change, { ui: client.ui, signal });
  },
};
