import type { Settings } from '../../app/contract/desktop';
import type { Host } from '../host/host';
import type { KeptFile } from './kept-file';
import { Log } from './log';
import { describeError, logEvents } from './log-events';
import { Scratchpad } from './scratchpad';
import { settingsIn } from './settings';

/** What the windows of one host share. A command has none of it. */
interface Belongings {
  settings: KeptFile<Settings>;
  scratchpad: Scratchpad;
  log: Log;
}

const byHost = new WeakMap<Host, Belongings>();

export function belongingsOf(host: Host): Belongings {
  const known = byHost.get(host);
  if (known) return known;
  const { dataFolder } = host.options;
  const made = { settings: settingsIn(dataFolder), scratchpad: new Scratchpad(dataFolder), log: new Log(dataFolder) };
  const { scratchpad, log } = made;
  byHost.set(host, made);
  logEvents(host, log);
  host.resourcesChanged.on((event) =>
    scratchpad.follow(event).catch((error: unknown) => log.write('error', `Scratchpad: ${describeError(error)}`)),
  );
  host.closers.add(async () => {
    log.write('info', 'Quitting');
    await Promise.all(Object.values(made).map((file) => file.settle()));
  });
  return made;
}
