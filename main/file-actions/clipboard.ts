// What was cut or copied.
import type { Events } from '../../app/contract/messages';
import type { CopyRequest, Place } from '../../app/transfers/model';
import type { Host } from '../host/host';
import { holds } from './places';

const CLIPBOARD = 'yonder.clipboard';

interface Clip {
  kind: CopyRequest['kind'];
  places: Place[];
}

const clips = new WeakMap<Host, Clip | undefined>();

/** A clip stays with what is renamed, or is in a folder that is. */
function followRename(host: Host, { connection, subsystem, change }: Events['changed']): void {
  const clip = clips.get(host);
  if (!clip || change?.kind !== 'renamed' || host.explorer.filesOf(connection)?.subsystem !== subsystem) return;
  const old = { connection, path: change.absoluteName };
  const places = clip.places.map((place) =>
    holds(old, place) ? { connection, path: change.resource.absoluteName + place.path.slice(old.path.length) } : place,
  );
  clips.set(host, { ...clip, places });
}

export function clipOf(host: Host): Clip | undefined {
  return clips.get(host);
}

export function setClip(host: Host, clip: Clip | undefined): void {
  if (!clips.has(host)) host.resourcesChanged.on((event) => followRename(host, event));
  clips.set(host, clip);
  host.setSystemProperty(CLIPBOARD, clip ? 'files' : '');
}
