import { PassThrough, Readable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { pack } from 'tar-stream';
import { ZipFile } from 'yazl';
import type { ArchiveFormat } from '../../app/files/archives';
import { ignore } from '../connectors/files/refusal';

export interface Item {
  name: string;
  kind: 'file' | 'folder' | 'link';
  size: number;
  mode: number;
  modified: number;
  link?: string;
}

interface Packer {
  output: Readable;
  /** Resolves once the content is taken. */
  add(item: Item, content: AsyncIterable<Uint8Array>): Promise<void>;
  end(): void;
}

function zipPacker(): Packer {
  const zip = new ZipFile();
  const output = zip.outputStream.pipe(new PassThrough());
  zip.on('error', (error: Error) => output.destroy(error));
  return {
    output,
    end: () => zip.end(),
    async add({ name, kind, size, mode, modified, link = '' }, content) {
      const mtime = new Date(modified);
      if (kind === 'folder') return zip.addEmptyDirectory(name, { mtime, mode: mode | 0o040000 });
      if (kind === 'link')
        return zip.addBuffer(Buffer.from(link), name, { mtime, mode: mode | 0o120000, compress: false });
      const input = Readable.from(content, { objectMode: false });
      const stop = (): unknown => input.destroy();
      output.once('close', stop);
      zip.addReadStream(input, name, { mtime, mode: mode | 0o100000, size });
      await finished(input).finally(() => output.off('close', stop));
    },
  };
}

function tarPacker(isCompressed: boolean): Packer {
  const tar = pack();
  const output = isCompressed ? createGzip({ chunkSize: 256 * 1024 }) : new PassThrough();
  pipeline(tar as AsyncIterable<Uint8Array>, output).catch(ignore);
  output.once('close', () => tar.destroy());
  return {
    output,
    end: () => tar.finalize(),
    async add({ name, kind, size, mode, modified, link }, content) {
      const header = { name, mode, mtime: new Date(Math.max(0, modified)) };
      if (kind === 'file') return pipeline(content, tar.entry({ ...header, size }) as NodeJS.WritableStream);
      const own =
        kind === 'link'
          ? ({ type: 'symlink', linkname: link } as const)
          : ({ type: 'directory', name: `${name}/` } as const);
      await new Promise<void>((resolve, reject) =>
        tar.entry({ ...header, ...own }, (error) => (error ? reject(error) : resolve())).on('error', ignore),
      );
    },
  };
}

export const packerFor = (format: ArchiveFormat): Packer =>
  format === 'zip' ? zipPacker() : tarPacker(format === 'tar.gz');
