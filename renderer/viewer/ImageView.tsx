import { Binary, RefreshCw } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { messageOf, YonderError } from '../../app/errors';
import { baseName } from '../../app/files/paths';
import { printable } from '../../app/text/printable';
import { formatBytes } from '../../app/tree/properties';
import { call } from '../host/client';
import { IconButton } from '../widgets/IconButton';
import { imageTypeOf } from './image-types';
import { Location } from './Location';
import type { ViewerModel } from './model';
import type { Reopen } from './request';

const LARGEST_IMAGE = 32 * 1024 * 1024;
/** A multiple of 3, so that the parts' base64 can be joined. */
const PART = 768 * 1024;
const PARTS_AT_ONCE = 4;

/** A data URL has no origin, so even a browser that opens an SVG in a tab gives its scripts nothing of ours. */
async function readImage(view: string, path: string, size: number, signal: AbortSignal): Promise<string> {
  if (size > LARGEST_IMAGE) {
    throw new YonderError(
      'too-large',
      `Images of up to ${formatBytes(LARGEST_IMAGE)} are shown. Download this one to see it.`,
    );
  }
  const parts: string[] = [];
  const offsets = Array.from({ length: Math.ceil(size / PART) }, (_, index) => index * PART);
  while (offsets.length > 0) {
    const next = offsets.splice(0, PARTS_AT_ONCE);
    parts.push(
      ...(await Promise.all(next.map((offset) => call('readView', { view, offset, length: PART }, { signal })))),
    );
  }
  return `data:${imageTypeOf(path) ?? 'image/png'};base64,${parts.join('')}`;
}

export function ImageView({ model, view, reopen }: { model: ViewerModel; view: string; reopen: Reopen }): ReactNode {
  const { size, asRoot } = model.use();
  const { place } = model;
  const [{ url, problem }, setImage] = useState<{ url?: string; problem?: string }>({});
  const [pixels, setPixels] = useState('');
  const [fits, setFits] = useState(true);
  useEffect(() => {
    const controller = new AbortController();
    readImage(view, place.path, size, controller.signal).then(
      (read) => setImage({ url: read }),
      (error: unknown) => controller.signal.aborted || setImage({ problem: messageOf(error) }),
    );
    return () => controller.abort();
  }, [view, place, size]);
  return (
    <div className="viewer">
      <header>
        <button type="button" aria-pressed={fits} onClick={() => setFits(true)}>
          Fit
        </button>
        <button type="button" aria-pressed={!fits} onClick={() => setFits(false)}>
          100%
        </button>
        <span className="detail" />
        <IconButton label="Open as Hex" icon={Binary} onClick={() => reopen({ mode: 'hex', asRoot })} />
        <IconButton label="Reload" icon={RefreshCw} onClick={() => model.open()} />
      </header>
      <section className={fits ? 'viewer-image fits' : 'viewer-image'} aria-label="Image" tabIndex={0} data-pane>
        {url ? (
          <img
            src={url}
            alt={printable(baseName(place.path))}
            draggable={false}
            onLoad={({ currentTarget: image }) => setPixels(`${image.naturalWidth} × ${image.naturalHeight} · `)}
            onError={() =>
              setImage({ problem: 'This is no image that can be shown. Open it as hex to see what it is.' })
            }
          />
        ) : (
          <p className="empty">{problem ?? 'Reading…'}</p>
        )}
      </section>
      <footer>
        {asRoot && <span className="badge failed">root</span>}
        <Location place={model.place} />
        {pixels}
        {formatBytes(size)}
      </footer>
    </div>
  );
}
