import { LOCAL_CONNECTION_ID } from '../../app/profiles/model';
import { call } from '../host/client';
import { attempt } from '../status/store';
import { openViewer } from '../viewer/open';

export function showLog(): void {
  attempt('Show Log', async () => {
    const { log: path } = await call('about', {});
    openViewer({ connection: LOCAL_CONNECTION_ID, path }, { mode: 'text', follow: true });
  });
}
