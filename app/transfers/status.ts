import type { Transfer } from './model';

export function isUnderWay({ status }: Transfer): boolean {
  return status === 'queued' || status === 'running' || status === 'waiting';
}
