import { existsSync, type FSWatcher, realpathSync, watch } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { ConfigFiles } from './config-files';

const SETTLE_MS = 50;
const ANY_NAME = '/';

/** Folders are watched and not files, as editors replace a file, and as it may not exist yet. */
function namesByFolder({ files, folders }: ConfigFiles): Map<string, Set<string>> {
  const wanted = new Map<string, Set<string>>();
  const add = (folder: string, name: string): void => {
    if (!existsSync(folder) && dirname(folder) !== folder) add(dirname(folder), basename(folder));
    else wanted.set(folder, (wanted.get(folder) ?? new Set([basename(folder)])).add(name));
  };
  for (const folder of folders) add(folder, ANY_NAME);
  for (const file of files) {
    add(dirname(file), basename(file));
    try {
      const target = realpathSync(file);
      add(dirname(target), basename(target));
    } catch {
      // A missing file has no target.
    }
  }
  return wanted;
}

export function watchConfig(read: () => ConfigFiles, onChange: () => void): () => void {
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;
  let config = read();

  const stop = (): void => {
    clearTimeout(timer);
    for (const watcher of watchers) watcher.close();
    watchers = [];
  };
  const schedule = (): void => {
    clearTimeout(timer);
    timer = setTimeout(check, SETTLE_MS).unref();
  };
  const arm = (): void => {
    stop();
    for (const [folder, names] of namesByFolder(config)) {
      try {
        const watcher = watch(folder, { persistent: false }, (_, name) => {
          if (!name || names.has(name) || names.has(ANY_NAME)) schedule();
        });
        watchers.push(watcher.on('error', schedule));
      } catch {
        // The config is still read afresh at every use.
      }
    }
  };
  const check = (): void => {
    const before = config.digest();
    // Armed before reading, so that nothing falls between the two.
    arm();
    config = read();
    if (config.digest() === before) return;
    schedule();
    onChange();
  };

  arm();
  schedule();
  return stop;
}
