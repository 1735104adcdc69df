// What electron-builder.yml can't say.
import { chmod, copyFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { FuseV1Options, FuseVersion } from '@electron/fuses';
import type { AfterPackContext } from 'electron-builder';
import { cacheCommand } from '../build-command';

const COMMANDS: Record<string, string> = {
  linux: 'yonder',
  darwin: 'Yonder.app/Contents/Resources/yonder',
};

/** A runtime may come with an app of its own, or with a link to the checkout. */
export async function clearRuntime({ appOutDir }: AfterPackContext): Promise<void> {
  for (const resources of ['resources', 'Electron.app/Contents/Resources']) {
    for (const name of ['app', 'default_app.asar']) await rm(join(appOutDir, resources, name), { force: true });
  }
}

function flipFuses(context: AfterPackContext): Promise<unknown> {
  const release = Number.parseInt(context.packager.config.electronVersion ?? '', 10);
  return context.packager.addElectronFuses(context, {
    version: FuseVersion.V1,
    resetAdHocDarwinSignature: context.electronPlatformName === 'darwin',
    // The command, and the helper that answers OpenSSH's prompts, run on it.
    [FuseV1Options.RunAsNode]: true,
    [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: false,
    [FuseV1Options.EnableNodeCliInspectArguments]: false,
    // Older releases lack this fuse.
    ...(release >= 29 && { [FuseV1Options.GrantFileProtocolExtraPrivileges]: false }),
  });
}

/** The desktop entry, the AppImage and the link in /usr/bin all start `yonder`, so the command takes that name. */
async function putCommandFirst(folder: string): Promise<void> {
  await rename(join(folder, 'yonder'), join(folder, 'yonder-window'));
  await copyFile('resources/package/yonder.sh', join(folder, 'yonder'));
}

export async function finishApp(context: AfterPackContext): Promise<void> {
  const { appOutDir, electronPlatformName: platform, packager } = context;
  await flipFuses(context);
  if (platform === 'linux') await putCommandFirst(appOutDir);
  const script = COMMANDS[platform] && join(appOutDir, COMMANDS[platform]);
  if (script) await chmod(script, 0o755);
  // Bytecode fits only the V8 that made it.
  const entry = join(packager.getResourcesDir(appOutDir), 'app/dist/cli/yonder.js');
  await cacheCommand(script ? [script] : [join(appOutDir, 'Yonder.exe'), entry]);
}
