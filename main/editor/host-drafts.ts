import type { Question } from '../../app/api/types/ui';
import { baseName } from '../../app/files/paths';
import { quoted } from '../../app/text/printable';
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

/** What to ask before quitting, if that would lose text. */
export function unkeptQuestion(host: Host): Question | undefined {
  const names = [...draftsOf(host).unkept.values()].map(({ place }) => quoted(baseName(place.path)));
  if (names.length === 0) return undefined;
  const message = `Your changes to ${names.join(', ')} are not saved, and can't be kept until the next start.`;
  return { title: 'Quit Yonder?', message, submitLabel: 'Quit and Lose Them', danger: true };
}
