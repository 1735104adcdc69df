import { baseName, extensionOf } from '../../app/files/paths';

const TYPES = new Map([
  ...['png', 'jpeg', 'gif', 'webp', 'avif', 'bmp'].map((name): [string, string] => [name, `image/${name}`]),
  ['jpg', 'image/jpeg'],
  ['ico', 'image/x-icon'],
  ['svg', 'image/svg+xml'],
]);

export function imageTypeOf(path: string): string | undefined {
  return TYPES.get(extensionOf(baseName(path))?.toLowerCase() ?? '');
}
