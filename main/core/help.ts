import { distPath } from '../host/folders';
import { readInside } from '../plugins/plugin-folder';

const LARGEST_PAGE = 1 << 20;

export function readOwnHelp(topic: string): Promise<string | undefined> {
  return readInside(distPath('help'), `${topic}.md`, LARGEST_PAGE).then(String, () => undefined);
}
