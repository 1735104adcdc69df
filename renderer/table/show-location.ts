import type { Location } from '../../app/tree/nodes';
import { activeTable } from './tables';

export async function showLocation(location: Location): Promise<void> {
  // Until the folder is found, the table must not show another host's files.
  activeTable().show({ kind: 'connection', connection: location.connection });
  await activeTable().goToPath(location, location.path);
}
