import type { TextPosition } from '../../app/editor/model';
import type { Place } from '../../app/transfers/model';
import { activateTab, openTab } from '../tabs/store';
import { openViewer } from '../viewer/open';
import { editorTab, openSubject, tabIdOf } from './tabs';

const IMAGE = /\.(png|jpe?g|gif|webp|avif|bmp|ico)$/i;

/** Opens the file in the editor, or in the viewer if it is an image, binary or too large. */
export function openFile(place: Place, at?: TextPosition): void {
  const subject = openSubject(place);
  if (subject) {
    activateTab(tabIdOf(place));
    subject.setState({ asked: { at } });
  } else if (!at && IMAGE.test(place.path)) openViewer(place, { mode: 'image' });
  else openTab(editorTab({ place, asRoot: false, asked: { at } }));
}
