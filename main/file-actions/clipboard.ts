// What was cut or copied.
import type { CopyRequest, Place } from '../../app/transfers/model';
import type { Host } from '../host/host';
import { followRenames } from './follow-renames';

const CLIPBOARD = 'yonder.clipboard';

interface Clip {
  kind: CopyRequest['kind'];
  places: Place[];
}

const clips = new WeakMap<Host, Clip | undefined>();

export function clipOf(host: Host): Clip | undefined {
  return clips.get(host);
}

export function setClip(host: Host, clip: Clip | undefined): void {
  if (!clips.has(host)) {
    followRenames(host, (moved) => {
      const held = clips.get(host);
      if (held) clips.set(host, { ...held, places: held.places.map(moved) });
    });
  }
  clips.set(host, clip);
  host.setSystemProperty(CLIPBOARD, clip ? 'files' : '');
}
