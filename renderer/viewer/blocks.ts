import type { OpenedView } from '../../app/contract/viewer';
import { call } from '../host/client';

const BLOCK = 64 * 1024;
const MOST_BLOCKS = 64;

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

/** The parts of an open file that were used last. */
export class Blocks {
  readonly view: string;
  private readonly blocks = new Map<number, Promise<Uint8Array>>();

  constructor({ view, head, size }: OpenedView) {
    this.view = view;
    const bytes = fromBase64(head);
    if (bytes.length === Math.min(size, BLOCK)) this.blocks.set(0, Promise.resolve(bytes));
  }

  /** Short where the file ends. */
  async read(from: number, to: number): Promise<Uint8Array> {
    const first = Math.floor(from / BLOCK);
    const count = Math.ceil(to / BLOCK) - first;
    const parts = await Promise.all(Array.from({ length: count }, (_, index) => this.block(first + index)));
    const bytes = new Uint8Array(count * BLOCK);
    let length = 0;
    for (const part of parts) {
      bytes.set(part, length);
      length += part.length;
      if (part.length < BLOCK) break;
    }
    return bytes.subarray(from - first * BLOCK, Math.min(length, to - first * BLOCK));
  }

  forgetFrom(offset: number): void {
    for (const index of this.blocks.keys()) if ((index + 1) * BLOCK > offset) this.blocks.delete(index);
  }

  private block(index: number): Promise<Uint8Array> {
    const { blocks, view } = this;
    const block =
      blocks.get(index) ?? call('readView', { view, offset: index * BLOCK, length: BLOCK }).then(fromBase64);
    block.catch(() => blocks.delete(index));
    blocks.delete(index);
    blocks.set(index, block);
    const [oldest = index] = blocks.keys();
    if (blocks.size > MOST_BLOCKS) blocks.delete(oldest);
    return block;
  }
}
