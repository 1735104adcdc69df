import { memo, type ReactNode } from 'react';
import type { ByteRange } from '../../app/contract/viewer';
import { printable } from '../../app/text/printable';
import { HEX_WIDTH, type Row } from './rows';

const CONTROLS = /((?:[^\P{Cc}\t\n]|[\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069])+)/u;

const decoders = new Map<string, TextDecoder | undefined>();

/** Undefined for an encoding that the engine lacks. */
export function decoderOf(encoding: string): TextDecoder | undefined {
  if (!decoders.has(encoding)) {
    try {
      decoders.set(encoding, new TextDecoder(encoding, { ignoreBOM: true }));
    } catch {
      decoders.set(encoding, undefined);
    }
  }
  return decoders.get(encoding);
}

function spelled(text: string): ReactNode[] {
  return text.split(CONTROLS).map((part, index) => {
    if (index % 2 === 0) return part;
    const short = part.replace(/(.)\1{7,}/gs, (run, one: string) => `${one}×${run.length} `);
    return (
      <span key={index} className="control">
        {printable(short)}
      </span>
    );
  });
}

interface Props {
  row: Row;
  /** Only where it touches the row. */
  marked?: ByteRange;
  encoding: string;
}

/** The row's bytes before, in and after the mark, each as `draw` shows them. */
function around({ row, marked }: Props, draw: (bytes: Uint8Array, at: number) => ReactNode): ReactNode {
  const { bytes, start } = row;
  if (!marked || marked.start === marked.end) return draw(bytes, 0);
  const [from, to] = [Math.max(0, marked.start - start), marked.end - start];
  return (
    <>
      {draw(bytes.subarray(0, from), 0)}
      <mark>{draw(bytes.subarray(from, to), from)}</mark>
      {draw(bytes.subarray(to), to)}
    </>
  );
}

function isSame(a: Props, b: Props): boolean {
  const [one, other] = [a.row, b.row];
  return a.marked === b.marked && a.encoding === b.encoding && one.end === other.end && one.line === other.line;
}

export const TextRow = memo((props: Props) => {
  const { row, marked, encoding } = props;
  const decoder = decoderOf(encoding) ?? decoderOf('latin1');
  const draw = (bytes: Uint8Array, at: number): ReactNode => {
    const text = decoder?.decode(bytes).replace(/\r\n$/, '\n') ?? '';
    return spelled(row.start + at === 0 ? text.replace(/^\ufeff/, '') : text);
  };
  return (
    <div className={marked ? 'line marked' : 'line'} data-label={row.continues ? '↪' : row.line}>
      {around(props, draw)}
    </div>
  );
}, isSame);

const asHex = (bytes: Uint8Array, at: number): string =>
  Array.from(bytes, (byte, index) => {
    const digits = byte.toString(16).toUpperCase().padStart(2, '0');
    return `${digits} ${at + index === HEX_WIDTH / 2 - 1 ? ' ' : ''}`;
  }).join('');

const asAscii = (bytes: Uint8Array): string =>
  String.fromCharCode(...bytes.map((byte) => (byte >= 0x20 && byte < 0x7f ? byte : 0x2e)));

export const HexRow = memo(
  (props: Props) => (
    <div className="line" data-label={props.row.start.toString(16).toUpperCase().padStart(8, '0')}>
      <span className="digits">{around(props, asHex)}</span> {around(props, asAscii)}
      {'\n'}
    </div>
  ),
  isSame,
);
