import { loadNameCodec } from '../../connectors/names';

/** Java's names that iconv-lite spells otherwise. */
const SPELLINGS: [RegExp, string][] = [
  [/^x-/, ''],
  [/^ms(\d+)$/, 'cp$1'],
];

/** Our name for a character set of Java, or undefined if file names can't be in it. */
export async function charsetFor(javaName: string): Promise<string | undefined> {
  const name = SPELLINGS.reduce((text, [from, to]) => text.replace(from, to), javaName.toLowerCase());
  return loadNameCodec(name).then(
    () => name,
    () => undefined,
  );
}
