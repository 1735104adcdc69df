import type { TextPosition } from '../../app/editor/model';
import type { Place } from '../../app/transfers/model';
import { openViewer } from '../viewer/open';

export function openFile(place: Place, at?: TextPosition): void {
  openViewer(place, { mode: 'text', line: at?.line });
}
