import type { FilePlace } from '../../app/search/model';
import { call } from '../host/client';

/** Puts a file first among those that Go to File offers before anything is typed. */
export function noteOpened({ connection, path }: FilePlace): void {
  // A data folder that can't be written is reported when something that matters is saved.
  call('noteOpenedFile', { connection, path }).catch(() => {});
}
