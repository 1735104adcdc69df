// Where the window was, and how large.
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { BrowserWindow, Rectangle } from 'electron';
import * as z from 'zod';
import { readConvenienceFile, writeConvenienceFile } from '../window/convenience-file';

const FILE = 'window-bounds.json';
const VERSION = 1;
const SAVE_AFTER_MS = 300;

const boundsSchema = z.object({
  x: z.int(),
  y: z.int(),
  width: z.int().positive(),
  height: z.int().positive(),
  maximized: z.boolean(),
});

export type Bounds = z.infer<typeof boundsSchema>;

export async function readBounds(dataFolder: string): Promise<Bounds | undefined> {
  return boundsSchema.safeParse(await readConvenienceFile(join(dataFolder, FILE), VERSION)).data;
}

/** Moves and shrinks it into a screen's work area, as the screen that it was on may be gone. */
export function fitInto(bounds: Rectangle, area: Rectangle): Rectangle {
  const [width, height] = [Math.min(bounds.width, area.width), Math.min(bounds.height, area.height)];
  return {
    x: Math.max(area.x, Math.min(bounds.x, area.x + area.width - width)),
    y: Math.max(area.y, Math.min(bounds.y, area.y + area.height - height)),
    width,
    height,
  };
}

/** Returns what saves them at once. */
export function keepSavingBounds(window: BrowserWindow, dataFolder: string): () => Promise<void> {
  let saved: Bounds | undefined;
  let timer: NodeJS.Timeout | undefined;
  let last = Promise.resolve();
  const save = (): Promise<void> => {
    clearTimeout(timer);
    if (window.isDestroyed() || window.isMinimized() || window.isFullScreen()) return last;
    const bounds = { ...window.getNormalBounds(), maximized: window.isMaximized() };
    if (isDeepStrictEqual(bounds, saved)) return last;
    saved = bounds;
    last = last.then(() => writeConvenienceFile(join(dataFolder, FILE), VERSION, bounds)).catch(() => {});
    return last;
  };
  const soon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(save, SAVE_AFTER_MS);
  };
  window.on('resize', soon).on('move', soon).on('maximize', soon).on('unmaximize', soon).on('close', save);
  return save;
}
