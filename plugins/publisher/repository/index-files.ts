import { codeOf, refusal } from '../../shared/refusal';
import { invalid } from '../formats/text';
import { type Element, parseXml } from '../formats/xml';
import { openZip, tooLarge } from '../formats/zip';
import { below, entriesOf, type Place, read, shown } from '../place';

const LARGEST_INDEX = 256 << 20;

export type IndexKind = 'content' | 'artifacts';
export const COMPOSITES = { content: 'compositeContent', artifacts: 'compositeArtifacts' } as const;

/** The files of one index by name, the one that Eclipse prefers first. */
export type IndexFiles = Map<string, Uint8Array>;

function formsOf(stem: string): string[] {
  return [`${stem}.xml.xz`, `${stem}.jar`, `${stem}.xml`];
}

/** None if the folder is missing. */
export async function readIndexFiles(folder: Place, stem: string, signal?: AbortSignal): Promise<IndexFiles> {
  const names = new Set((await entriesOf(folder, signal)).map(({ name }) => name));
  const present = formsOf(stem).filter((name) => names.has(name));
  const contents = await Promise.all(present.map((name) => read(below(folder, name), LARGEST_INDEX, signal)));
  return new Map(present.map((name, at) => [name, contents[at] ?? new Uint8Array()]));
}

export function areSame(a: IndexFiles, b: IndexFiles): boolean {
  const isSame = ([name, bytes]: [string, Uint8Array]): boolean =>
    b.has(name) && Buffer.compare(bytes, b.get(name) ?? bytes) === 0;
  return a.size === b.size && [...a].every(isSame);
}

async function unpackXz(bytes: Uint8Array, file: string): Promise<Uint8Array> {
  const { XzReadableStream } = await import('xz-decompress');
  const packed = new ReadableStream<Uint8Array>({
    start(controller) {
      controller.enqueue(bytes);
      controller.close();
    },
  });
  const reader = new XzReadableStream(packed).getReader();
  const pieces: Uint8Array[] = [];
  try {
    for (let size = 0, piece = await reader.read(); !piece.done; piece = await reader.read()) {
      pieces.push(piece.value);
      size += piece.value.length;
      if (size <= LARGEST_INDEX) continue;
      await reader.cancel();
      throw tooLarge(`${file}, unpacked,`, LARGEST_INDEX);
    }
  } catch (error) {
    throw codeOf(error) === 'too-large' ? error : invalid(file, "it can't be read as an xz file");
  }
  return Buffer.concat(pieces);
}

async function unpack(name: string, bytes: Uint8Array, file: string): Promise<Uint8Array> {
  if (name.endsWith('.xz')) return unpackXz(bytes, file);
  return name.endsWith('.jar') ? (await openZip(bytes, file)).read(name.replace(/jar$/, 'xml'), LARGEST_INDEX) : bytes;
}

/** The root of each file. Of files that hold the same, as Tycho's .jar and .xml.xz do, only one is parsed. */
export async function parseIndexFiles(folder: Place, files: IndexFiles): Promise<Element[]> {
  const [roots, seen]: [Element[], Uint8Array[]] = [[], []];
  for (const [name, bytes] of files) {
    const file = shown(below(folder, name));
    const xml = await unpack(name, bytes, file);
    if (!seen.some((other) => Buffer.compare(other, xml) === 0)) roots.push(parseXml(xml, file, 'repository'));
    seen.push(xml);
  }
  return roots;
}

/** Eclipse would read either the composite or our index, and hide the other. */
export async function refuseComposite(folder: Place, kind: IndexKind, signal: AbortSignal): Promise<void> {
  const forms = formsOf(COMPOSITES[kind]);
  const found = (await entriesOf(folder, signal)).find(({ name }) => forms.includes(name));
  if (!found) return;
  throw refusal(
    'unsupported',
    `${shown(folder)} is a composite repository, which only lists others. Publish into one of those, or into a new folder that you add to ${found.name}.`,
  );
}
