import { flushSync } from 'react-dom';
import { createRoot, type Root } from 'react-dom/client';
import type { Feature } from '../feature';
import { scopeInView } from '../search/scope';
import { Guard } from '../widgets/Guard';
import { GoToFile } from './GoToFile';
import { followOpenedFiles } from './recent';

let root: Root | undefined;

// At once: the next key is meant for the dialog, and it must be gone before a file takes the focus.
const close = (): void => flushSync(() => root?.render(null));

function open(): void {
  root ??= createRoot(document.body.appendChild(document.createElement('div')));
  flushSync(() =>
    root?.render(
      <Guard>
        <GoToFile start={scopeInView()} onClose={close} />
      </Guard>,
    ),
  );
}

export const goToFileFeature: Feature = { actions: { 'yonder.goToFile': open }, start: followOpenedFiles };
