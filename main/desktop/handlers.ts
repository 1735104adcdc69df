import { once } from 'node:events';
import type { DESKTOP_CALLS, DesktopParts } from '../../app/contract/desktop';
import { messageOf } from '../../app/errors';
import { toProviderPath } from '../connectors/local/native-path';
import { parseLocation } from '../host/locations';
import type { Call, Handlers } from '../window/call';
import { runtimeFacts } from './about';
import { belongingsOf } from './belongings';
import type { Launch } from './desktop';
import type { KeptFile } from './kept-file';

const OPTIONS_IGNORED =
  'Yonder was already open, so --ssh-config and --plugin were not used. Quit it first to use them.';

/** A part can only fail to arrive when the window has gone. */
function sendSoon<Sent>({ send }: Call<Sent>, part: Sent): void {
  send(part).catch(() => {});
}

async function untilCancelled({ signal }: Call<never>, stop: () => void): Promise<void> {
  if (!signal.aborted) await once(signal, 'abort');
  stop();
}

async function followFile<Value>(file: KeptFile<Value>, call: Call<Value>): Promise<void> {
  const { value, problem } = await file.read();
  sendSoon(call, value);
  if (problem) void call.client.ui.message(problem, 'warning');
  await untilCancelled(
    call,
    file.changed.on((changed) => sendSoon(call, changed)),
  );
}

async function takeOver(
  { location, folder, hasOtherOptions }: Launch,
  call: Call<DesktopParts['followDesktop']>,
): Promise<void> {
  const { host, client } = call;
  if (hasOtherOptions) void client.ui.message(OPTIONS_IGNORED, 'warning');
  try {
    if (location !== undefined) sendSoon(call, { location: await parseLocation(host, location, undefined, folder) });
  } catch (error) {
    void client.ui.message(messageOf(error), 'error');
  }
}

export const DESKTOP_HANDLERS: Handlers<keyof typeof DESKTOP_CALLS> = {
  followSettings: (_args, call) => followFile(belongingsOf(call.host).settings, call),
  changeSettings: (changes, { host }) => belongingsOf(host).settings.update(() => changes),

  followScratchpad: (_args, call) => followFile(belongingsOf(call.host).scratchpad, call),
  addShortcuts: ({ nodes }, { host }) => belongingsOf(host).scratchpad.add(nodes),
  removeShortcuts: ({ keys }, { host }) => belongingsOf(host).scratchpad.remove(keys),
  moveShortcut: ({ key, step }, { host }) => belongingsOf(host).scratchpad.move(key, step),

  async followDesktop(_args, call) {
    const stop = call.host.options.desktop?.listen({
      onChosen: (chosen) => sendSoon(call, { chosen }),
      onLaunch: (launch) => void takeOver(launch, call),
    });
    if (stop) await untilCancelled(call, stop);
  },
  showMenuBar: ({ entries }, { host }) => host.options.desktop?.showMenuBar(entries),
  toggleFullScreen: (_args, { host }) => host.options.desktop?.toggleFullScreen(),
  about(_args, { host }) {
    const { path } = belongingsOf(host).log;
    const places = [
      { label: 'Data folder', value: host.options.dataFolder },
      { label: 'Log', value: path },
    ];
    return { facts: [...runtimeFacts(), ...places], log: toProviderPath(path) };
  },
};
