import { type PointerEvent, type ReactNode, useState } from 'react';
import type { ViewerModel } from './model';

const LEAST_THUMB = 32;

/** Stands for the whole file, by bytes. */
export function Scrollbar({ model, controls }: { model: ViewerModel; controls: string }): ReactNode {
  const { shown, size } = model.use();
  /** `grip` is where the thumb is held, and `share` how far down it is. */
  const [drag, setDrag] = useState<{ grip: number; share: number }>();
  const span = shown.end - shown.start;
  const share = drag?.share ?? Math.min(1, shown.start / Math.max(1, size - span));

  function move({ currentTarget: track, clientY }: PointerEvent<HTMLElement>, grip: number): void {
    const { top, height } = track.getBoundingClientRect();
    const room = height - (track.firstElementChild?.clientHeight ?? 0);
    const reached = Math.min(1, Math.max(0, (clientY - top - grip) / Math.max(1, room)));
    setDrag({ grip, share: reached });
    if (reached === 1) model.showEnd();
    else model.show({ offset: Math.floor(reached * Math.max(0, size - span)), align: 'top' });
  }

  function grab(event: PointerEvent<HTMLElement>): void {
    const track = event.currentTarget;
    const thumb = track.firstElementChild?.getBoundingClientRect();
    if (event.button !== 0 || !thumb) return;
    track.setPointerCapture(event.pointerId);
    if (event.target === track) move(event, thumb.height / 2);
    else setDrag({ grip: event.clientY - thumb.top, share });
  }

  const height = `max(${LEAST_THUMB}px, ${(100 * span) / Math.max(1, size)}%)`;
  return (
    <div
      className="viewer-scrollbar"
      role="scrollbar"
      aria-label="Place in the file"
      aria-controls={controls}
      aria-valuenow={Math.round(share * 100)}
      onMouseDown={(event) => event.preventDefault()}
      onPointerDown={grab}
      onPointerMove={(event) => drag && move(event, drag.grip)}
      onLostPointerCapture={() => setDrag(undefined)}
    >
      {span < size && <div style={{ height, top: `${share * 100}%`, translate: `0 ${share * -100}%` }} />}
    </div>
  );
}
