import type { Ui } from '../../app/api/types/ui';
import { baseName } from '../../app/files/paths';
import { counted, quoted } from '../../app/text/printable';
import type { Place } from '../../app/transfers/model';
import { isUnderWay } from '../../app/transfers/status';
import { draftsOf } from '../editor/host-drafts';
import type { Host } from '../host/host';
import { describeWork, terminalsOf } from '../terminal/open-terminals';

const MOST_NAMED = 5;

function named(places: Place[]): string {
  const names = places.slice(0, MOST_NAMED).map(({ path }) => quoted(baseName(path)));
  return names.join(', ') + (places.length > MOST_NAMED ? ` and ${places.length - MOST_NAMED} more` : '');
}

const transfersUnderWay = (host: Host): number => host.transfers.state.transfers.filter(isUnderWay).length;

/** If so, `mayQuit` has nothing to ask. */
export function isIdle(host: Host): boolean {
  return draftsOf(host).places.size + transfersUnderWay(host) + terminalsOf(host).size === 0;
}

/** One question names all that quitting would interrupt. */
export async function mayQuit(host: Host, ui: Ui): Promise<boolean> {
  const drafts = draftsOf(host);
  const [inTerminals] = await Promise.all([describeWork([...terminalsOf(host).values()]), drafts.settle()]);
  const lost = [...drafts.unkept.values()].map(({ place }) => place);
  const kept = [...drafts.places].flatMap(([id, place]) => (drafts.unkept.has(id) ? [] : place));
  const transfers = transfersUnderWay(host);
  const sentences = [
    lost.length > 0 && `Your changes to ${named(lost)} are not saved, and can't be kept until the next start.`,
    kept.length > 0 && `Your changes to ${named(kept)} are not saved. They come back at the next start.`,
    transfers > 0 &&
      `${counted(transfers, 'transfer is', 'transfers are')} under way. Quitting pauses that, and you can resume after the next start.`,
    inTerminals,
  ].filter(Boolean);
  const submitLabel = lost.length > 0 ? 'Quit and Lose Them' : 'Quit';
  return (
    sentences.length === 0 ||
    ui.confirm({ title: 'Quit Yonder?', message: sentences.join('\n\n'), submitLabel, danger: true })
  );
}
