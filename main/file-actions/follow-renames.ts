import type { Place } from '../../app/transfers/model';
import type { Host } from '../host/host';
import { holds } from './places';

/** At each rename of a file or folder, `onRename` gets the function that tells where a place is now. */
export function followRenames(host: Host, onRename: (moved: (place: Place) => Place) => void): void {
  host.resourcesChanged.on(({ connection, subsystem, change }) => {
    if (change?.kind !== 'renamed' || host.explorer.filesOf(connection)?.subsystem !== subsystem) return;
    const old = { connection, path: change.absoluteName };
    const { absoluteName } = change.resource;
    onRename((place) =>
      holds(old, place) ? { connection, path: absoluteName + place.path.slice(old.path.length) } : place,
    );
  });
}
