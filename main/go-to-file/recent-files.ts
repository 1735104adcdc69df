import { join } from 'node:path';
import * as z from 'zod';
import { openedFileSchema } from '../../app/contract/go-to-file';
import type { FilePlace } from '../../app/search/model';
import { readConvenienceFile, writeConvenienceFile } from '../window/convenience-file';

const FILE = 'recent-files.json';
const VERSION = 1;
const MOST_KEPT = 20;

const storedSchema = z.object({ files: z.array(openedFileSchema) });

let lastWrite: Promise<unknown> = Promise.resolve();

async function read(dataFolder: string): Promise<FilePlace[]> {
  return storedSchema.safeParse(await readConvenienceFile(join(dataFolder, FILE), VERSION)).data?.files ?? [];
}

export function recentFiles(dataFolder: string): Promise<FilePlace[]> {
  return lastWrite.then(() => read(dataFolder));
}

export function addRecentFile(dataFolder: string, file: FilePlace): Promise<void> {
  const writing = recentFiles(dataFolder).then((known) => {
    const others = known.filter(({ connection, path }) => connection !== file.connection || path !== file.path);
    return writeConvenienceFile(join(dataFolder, FILE), VERSION, { files: [file, ...others].slice(0, MOST_KEPT) });
  });
  lastWrite = writing.catch(() => {});
  return writing;
}
