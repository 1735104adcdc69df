import { create } from 'zustand';
import type { Settings } from '../../app/contract/desktop';
import { DEFAULT_SETTINGS, ZOOMS } from '../../app/desktop/settings';
import { call } from '../host/client';
import { attempt } from '../status/store';

export const useSettings = create<Settings>(() => DEFAULT_SETTINGS);

let changing = 0;
let stored = DEFAULT_SETTINGS;

/** While changes are on their way, what the host says is older than what shows. */
export function followSettings(settings: Settings): void {
  stored = settings;
  if (changing === 0) useSettings.setState(stored);
}

/** It shows at once, and is taken back if it can't be stored. */
export function changeSettings(changes: Partial<Settings>): void {
  useSettings.setState(changes);
  changing++;
  attempt('Settings', async () => {
    try {
      await call('changeSettings', changes);
      stored = { ...stored, ...changes };
    } finally {
      changing--;
      followSettings(stored);
    }
  });
}

export function stepZoom(step: -1 | 1): void {
  const { zoom } = useSettings.getState();
  const beyond = ZOOMS.filter((other) => Math.sign(other - zoom) === step);
  changeSettings({ zoom: beyond.at(step === 1 ? 0 : -1) ?? zoom });
}
