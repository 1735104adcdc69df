import type { FileProvider } from '../../app/api/types/files';
import { type ComparedFile, type ComparedFiles, LARGEST_SHOWN } from '../../app/contract/compare';
import { hasCode, toErrorData, YonderError } from '../../app/errors';
import { printable, quoted } from '../../app/text/printable';
import { decodeFile } from '../editor/text-file';

const BLOCK = 4 * 1024 * 1024;
const LARGEST_READ_WHOLE = 256 * 1024 * 1024;

export interface Source {
  provider: FileProvider;
  path: string;
  hostName: string;
  charset?: string;
}

interface Opened extends ComparedFile {
  block(start: number): Promise<Uint8Array>;
}

async function open({ provider, path, charset }: Source, signal: AbortSignal): Promise<Opened> {
  const { type, size } = await provider.stat(path, { signal });
  if (type === 'folder') throw new YonderError('is-a-folder', `${quoted(path)} is a folder. Choose a file.`);
  const readRange = provider.readRange?.bind(provider);
  if (size > LARGEST_SHOWN && readRange) {
    return { size, content: 'too-large', block: (start) => readRange(path, start, BLOCK, { signal }) };
  }
  const bytes = await provider.readFile(path, { signal, limit: LARGEST_READ_WHOLE });
  return {
    size: bytes.length,
    content: bytes.length > LARGEST_SHOWN ? 'too-large' : (decodeFile(bytes, { charset }) ?? 'binary'),
    block: async (start) => bytes.subarray(start, start + BLOCK),
  };
}

async function findFirstDifference(left: Opened, right: Opened): Promise<number | undefined> {
  for (let start = 0; ; start += BLOCK) {
    const [a, b] = await Promise.all([left.block(start), right.block(start)]);
    if (Buffer.compare(a, b) !== 0) {
      let same = 0;
      while (a[same] === b[same]) same++;
      return start + same;
    }
    if (a.length < BLOCK) return undefined;
  }
}

export async function readForCompare(sources: Source[], signal: AbortSignal): Promise<ComparedFiles> {
  const opened = await Promise.all(
    sources.map((source) =>
      // The two paths are often the same, so only the host tells which side failed.
      open(source, signal).catch((error: unknown) => {
        if (hasCode(error, 'cancelled')) throw error;
        const { code, message } = toErrorData(error);
        throw new YonderError(code, `${printable(source.hostName)}: ${message}`);
      }),
    ),
  );
  const [left, right] = opened;
  return {
    files: opened.map(({ size, content }) => ({ size, content })),
    firstDifference: left && right && (await findFirstDifference(left, right)),
  };
}
