import { createGunzip } from 'node:zlib';
import { formatOf } from '../../app/files/archives';
import { asBuffer } from '../connectors/files/buffers';
import { checkExpansion, type Member } from './member';
import { Replay } from './replay';
import { inflated, piecesOf, readingAhead, type Source } from './source';
import { isTarHeader, tarMembers } from './tar';
import { zipMembers } from './zip';

export interface Unpacked {
  /** A zip's are known before any content is read. */
  members: Member[] | AsyncIterable<Member>;
  /** What the members' content is read from. */
  source: Source;
}

async function* gunzipped(file: Source, size: number): AsyncGenerator<Uint8Array> {
  let produced = 0;
  for await (const chunk of inflated(piecesOf(file, 0, size), createGunzip({ chunkSize: 256 * 1024 }))) {
    produced += chunk.length;
    checkExpansion(produced, size);
    yield chunk;
  }
}

async function* checkedToTheEnd(source: Source): AsyncGenerator<Member> {
  yield* tarMembers(source);
  // The checksum comes last.
  await source.read(Number.MAX_SAFE_INTEGER, 0);
}

/** Whether a tar is compressed goes by its content, as browsers unpack downloads and leave the name. */
export async function unpack(name: string, file: Source, size: number, onIdle?: () => void): Promise<Unpacked> {
  if (formatOf(name) === 'zip') return { members: await zipMembers(file, size), source: file };
  const first = asBuffer(await file.read(0, 512));
  if (first[0] !== 0x1f || first[1] !== 0x8b || isTarHeader(first))
    return { members: tarMembers(readingAhead(file)), source: file };
  const source = new Replay(() => gunzipped(file, size), onIdle);
  return { members: checkedToTheEnd(source), source };
}
