import type { Host } from '../host/host';
import { Drafts } from './drafts';

const byHost = new WeakMap<Host, Drafts>();

export function draftsOf(host: Host): Drafts {
  const known = byHost.get(host);
  if (known) return known;
  const drafts = new Drafts(host.options.dataFolder, host.options.secrets);
  byHost.set(host, drafts);
  host.closers.add(() => drafts.settle());
  return drafts;
}
