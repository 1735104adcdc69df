import { placeOfTab } from '../editor/subject';
import { call } from '../host/client';
import { useTabs } from '../tabs/store';

/** A file whose tab comes to the front is the first that Go to File offers before anything is typed. */
export function followOpenedFiles(): void {
  useTabs.subscribe(({ active }, before) => {
    const place = active !== before.active && placeOfTab(active);
    // A data folder that can't be written is reported when something that matters is saved.
    if (place) call('noteOpenedFile', place).catch(() => {});
  });
}
