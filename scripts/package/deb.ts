// A deb made by dpkg-deb, as electron-builder must download a program to make its own.
import { execFileSync } from 'node:child_process';
import { chmod, copyFile, mkdir, mkdtemp, rm, symlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { LinuxTargetHelper } from 'app-builder-lib/out/targets/LinuxTargetHelper';
import type { AfterPackContext, LinuxPackager } from 'electron-builder';

const FOLDER = 'opt/Yonder';
const WARNING = 'FOR TESTING ONLY: it runs on an Electron taken from another program. Do not pass it on.';

export interface DebOptions {
  isForTesting: boolean;
  isCompressed: boolean;
}

const outputOf = (program: string, ...args: string[]): string =>
  execFileSync(program, args, { encoding: 'utf8' }).trim();

function controlFields({ appOutDir, packager }: AfterPackContext, isForTesting: boolean): Record<string, unknown> {
  const { appInfo, config } = packager;
  return {
    Package: isForTesting ? 'yonder-testing-only' : 'yonder',
    Version: appInfo.version.replaceAll('-', '~'),
    Architecture: outputOf('dpkg', '--print-architecture'),
    Maintainer: config.linux?.maintainer,
    Section: 'net',
    Priority: 'optional',
    'Installed-Size': Number.parseInt(outputOf('du', '-sk', appOutDir), 10),
    Depends: config.deb?.depends?.join(', '),
    Recommends: config.deb?.recommends?.join(', '),
    ...(isForTesting && { Conflicts: 'yonder' }),
    Description: [config.linux?.synopsis, appInfo.description, ...(isForTesting ? [WARNING] : [])].join('\n '),
  };
}

/** Resolves to its path, beside the unpacked app. */
export async function makeDeb(context: AfterPackContext, { isForTesting, isCompressed }: DebOptions): Promise<string> {
  const packager = context.packager as LinuxPackager;
  const fields = controlFields(context, isForTesting);
  const deb = join(context.outDir, `${fields.Package}_${fields.Version}_${fields.Architecture}.deb`);
  const root = await mkdtemp(join(context.outDir, 'deb-'));
  const place = async (path: string): Promise<string> => {
    await mkdir(dirname(join(root, path)), { recursive: true });
    return join(root, path);
  };
  try {
    const control = Object.entries(fields).map(([name, value]) => `${name}: ${value}\n`);
    await writeFile(await place('DEBIAN/control'), control.join(''));
    const entry = await new LinuxTargetHelper(packager).computeDesktopEntry(packager.platformSpecificBuildOptions);
    await writeFile(await place('usr/share/applications/yonder.desktop'), entry);
    await copyFile('resources/icon.svg', await place('usr/share/icons/hicolor/scalable/apps/yonder.svg'));
    await symlink(`../../${FOLDER}/yonder`, await place('usr/bin/yonder'));
    outputOf('cp', '-al', context.appOutDir, await place(FOLDER));
    outputOf('chmod', '-R', 'u=rwX,go=rX', root);
    // Chromium's sandbox, where the system allows no user namespaces. A stand-in's is not given root's rights.
    if (!isForTesting) await chmod(join(root, FOLDER, 'chrome-sandbox'), 0o4755);
    outputOf('dpkg-deb', '--root-owner-group', isCompressed ? '-Zgzip' : '-Znone', '--build', root, deb);
    return deb;
  } finally {
    await rm(root, { recursive: true, force: true });
  }
}
