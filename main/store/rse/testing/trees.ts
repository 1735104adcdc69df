import { crc32, deflateRawSync } from 'node:zlib';
import { scratchFolder, writeTree } from '../../../../e2e/hosts/scratch';

export interface Node {
  type: string;
  name: string;
  attributes?: Record<string, unknown>;
  children?: Node[];
}

type Attributes = Node['attributes'];

export const node = (type: string, name: string, attributes?: Attributes, ...children: Node[]): Node => ({
  type,
  name,
  attributes,
  children,
});

export const profile = (name: string, ...children: Node[]): Node =>
  node('Profile', name, { defaultPrivate: name === 'pc', isActive: name !== 'Old' }, ...children);

export const filter = (name: string, strings: string[], ...nested: Node[]): Node =>
  node(
    'Filter',
    name,
    { filterType: 'default' },
    ...strings.map((string) => node('FilterString', string, { string })),
    ...nested,
  );

export const pool = (name: string, id: string, ...filters: Node[]): Node =>
  node(
    'FilterPool',
    name,
    { id, default: name.includes(':'), owningParentName: /^CN-(.*)-/.exec(name)?.[1] ?? null },
    ...filters,
  );

export function service(configuration: string, port: unknown, ...references: string[]): Node {
  const pools = references.map((name) => node('FilterPoolReference', name));
  return node('ConnectorService', 'Service', { port }, node('SubSystem', 'Files', { type: configuration }, ...pools));
}

export const host = (name: string, type: string, ...children: Node[]): Node =>
  node('Host', name, { hostname: 'BOX.EXAMPLE', systemType: `org.eclipse.rse.systemtype.${type}` }, ...children);

const PREFIXES: Record<string, string> = { Host: 'H', FilterPool: 'FP', PropertySet: 'PS' };

function escaped(value: unknown): string {
  return String(value)
    .replace(/[\\:=]|^ /g, '\\$&')
    .replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** The files of a node as RSE writes them: hosts, pools and their property sets in folders, the rest inline. */
export function filesOf(top: Node, folder: string): Record<string, string> {
  const files: Record<string, string> = {};
  const linesOf = ({ type, name, attributes = {}, children = [] }: Node, prefix: string): string[] => [
    `${prefix}00-name=${escaped(name)}`,
    `${prefix}01-type=${type}`,
    ...Object.entries(attributes).map(([key, value]) => `${prefix}03-attr.${key}=${escaped(value)}`),
    ...children.flatMap((child, n) => {
      const index = String(n).padStart(5, '0');
      if (prefix !== '' || !PREFIXES[child.type]) return linesOf(child, `${prefix}06-child.${index}.`);
      Object.assign(files, filesOf(child, `${folder}/${PREFIXES[child.type]}.${n}`));
      return `05-ref.${index}=${PREFIXES[child.type]}.${n}`;
    }),
  ];
  files[`${folder}/node.properties`] = `${linesOf(top, '').join('\n')}\n`;
  return files;
}

export const folderWith = (files: Record<string, string | Uint8Array>): string =>
  writeTree(scratchFolder('rse'), files);

/** `declaredSize` makes each entry lie about what it unpacks to. */
export function zipOf(files: Record<string, string | Buffer>, declaredSize?: number): Buffer {
  const numbers = (size: 2 | 4, ...values: number[]): Buffer =>
    Buffer.from((size === 2 ? Uint16Array : Uint32Array).from(values).buffer);
  const [entries, directory]: [Buffer[], Buffer[]] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, data] = [Buffer.from(path), Buffer.from(content)];
    const packed = deflateRawSync(data);
    const sizes = numbers(4, crc32(data), packed.length, declaredSize ?? data.length);
    const header = Buffer.concat([numbers(2, 20, 0x800, 8, 0, 33), sizes, numbers(2, name.length, 0)]);
    directory.push(numbers(4, 0x02014b50), numbers(2, 20), header, numbers(2, 0, 0, 0), numbers(4, 0, offset), name);
    entries.push(numbers(4, 0x04034b50), header, name, packed);
    offset += 4 + header.length + name.length + packed.length;
  }
  const [listing, count] = [Buffer.concat(directory), Object.keys(files).length];
  const end = [
    numbers(4, 0x06054b50),
    numbers(2, 0, 0, count, count),
    numbers(4, listing.length, offset),
    numbers(2, 0),
  ];
  return Buffer.concat([...entries, listing, ...end]);
}
