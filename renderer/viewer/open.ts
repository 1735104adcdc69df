import type { Place } from '../../app/transfers/model';

export function openViewer(_place: Place, _options: { mode: 'text' | 'hex' | 'image'; line?: number }): void {}
