import { execFileSync } from 'node:child_process';
import { dirname, resolve } from 'node:path';
import { type AfterPackContext, build, type Configuration, Platform } from 'electron-builder';
import { messageOf } from '../../app/errors';
import type { TestElectron } from '../test-electron';
import { makeDeb } from './deb';
import { clearRuntime, finishApp } from './finish-app';

function runtimeSettings({ path, isOfficial }: TestElectron): Configuration {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  return {
    electronDist: isOfficial ? resolve('node_modules/electron/dist') : dirname(path),
    electronVersion: execFileSync(path, ['-p', 'process.versions.electron'], { env, encoding: 'utf8' }).trim(),
  };
}

/** Without a certificate, an Apple processor still needs a signature of some kind. */
const signing = (): Configuration => (process.env.CSC_LINK ? {} : { mac: { identity: '-', hardenedRuntime: false } });

/** Without `target`, those of electron-builder.yml. */
async function pack(settings: Configuration, target?: 'dir'): Promise<{ app: AfterPackContext; files: string[] }> {
  let app: AfterPackContext | undefined;
  const files = await build({
    targets: Platform.current().createTarget(target),
    publish: 'never',
    config: {
      ...settings,
      ...signing(),
      afterExtract: clearRuntime,
      afterPack(context) {
        app = context;
        return finishApp(context);
      },
    },
  });
  if (!app) throw new Error('electron-builder packed nothing.');
  return { app, files };
}

/** Packs `dist` for this system and processor into `output`. A `quick` package is one deb, uncompressed. */
export async function makeInstallers(electron: TestElectron, output: string, quick: boolean): Promise<string[]> {
  const settings = { ...runtimeSettings(electron), directories: { output } };
  if (electron.isOfficial && !quick) {
    try {
      return (await pack(settings)).files;
    } catch (error) {
      // A release must not lack a package unnoticed.
      if (process.platform !== 'linux' || process.env.CI) throw error;
      console.error(`There will be a deb and no AppImage, as electron-builder failed: ${messageOf(error)}`);
    }
  }
  const { app } = await pack(settings, 'dir');
  return [await makeDeb(app, { isForTesting: !electron.isOfficial, isCompressed: !quick })];
}
