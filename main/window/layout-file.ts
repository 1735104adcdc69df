import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { LAYOUT_VERSION, type Layout, layoutSchema } from '../../app/contract/layout';
import { decodeText } from '../../app/text/decode';

const FILE = 'window.json';

async function readStored(dataFolder: string): Promise<{ version?: unknown } | null> {
  try {
    return JSON.parse(decodeText(await readFile(join(dataFolder, FILE)), FILE));
  } catch {
    return null;
  }
}

/** A file that is missing, damaged or newer gives the first layout. */
export async function readLayout(dataFolder: string): Promise<Layout | undefined> {
  const stored = await readStored(dataFolder);
  return stored?.version === LAYOUT_VERSION ? layoutSchema.safeParse(stored).data : undefined;
}

/** Leaves a newer release's file alone. */
export async function writeLayout(dataFolder: string, layout: Layout): Promise<void> {
  if (Number((await readStored(dataFolder))?.version) > LAYOUT_VERSION) return;
  await mkdir(dataFolder, { recursive: true, mode: 0o700 });
  await writeFileAtomic(join(dataFolder, FILE), JSON.stringify({ version: LAYOUT_VERSION, ...layout }), {
    mode: 0o600,
  });
}
