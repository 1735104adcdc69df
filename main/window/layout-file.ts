import { join } from 'node:path';
import { LAYOUT_VERSION, type Layout, layoutSchema } from '../../app/contract/layout';
import { readConvenienceFile, writeConvenienceFile } from './convenience-file';

const FILE = 'window.json';

export async function readLayout(dataFolder: string): Promise<Layout | undefined> {
  return layoutSchema.safeParse(await readConvenienceFile(join(dataFolder, FILE), LAYOUT_VERSION)).data;
}

export function writeLayout(dataFolder: string, layout: Layout): Promise<void> {
  return writeConvenienceFile(join(dataFolder, FILE), LAYOUT_VERSION, layout);
}
