// A receipt marks a folder as one that Yonder wrote, and so may replace or delete.
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { readConvenienceFile, writeConvenienceFile } from '../window/convenience-file';
import { pluginsFolder } from './shelf';

const RECEIPT_NAME = '.yonder-install.json';
const FORMAT = 1;

const receiptSchema = z.object({ id: z.string(), pluginVersion: z.string(), repository: z.string().optional() });

export type Receipt = z.infer<typeof receiptSchema>;
export type Installed = Receipt & { folder: string };

export function writeReceipt(folder: string, receipt: Receipt): Promise<void> {
  return writeConvenienceFile(join(folder, RECEIPT_NAME), FORMAT, receipt);
}

export async function listInstalled(dataFolder: string): Promise<Installed[]> {
  const installed: Installed[] = [];
  for (const name of (await readdir(pluginsFolder(dataFolder)).catch((): string[] => [])).sort()) {
    const folder = join(pluginsFolder(dataFolder), name);
    const { data } = receiptSchema.safeParse(await readConvenienceFile(join(folder, RECEIPT_NAME), FORMAT));
    if (data?.id === name) installed.push({ ...data, folder });
  }
  return installed;
}

export async function findInstalled(dataFolder: string, id: string): Promise<Installed | undefined> {
  return (await listInstalled(dataFolder)).find((installed) => installed.id === id);
}
