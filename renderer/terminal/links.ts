import type { IBuffer, IBufferCellPosition, ILink, ILinkProvider, Terminal } from '@xterm/xterm';
import { linksOf, type OutputLink } from '../console/links';

/** How far a wrapped line is followed, up and down. */
const MOST_ROWS = 40;

/** The lines above row `end`, with those that were wrapped made whole again. */
export function linesOf(buffer: IBuffer, end = buffer.length): string[] {
  const lines: string[] = [];
  for (let y = 0; y < end; y++) {
    const row = buffer.getLine(y);
    lines.push((row?.isWrapped ? (lines.pop() ?? '') : '') + (row?.translateToString(true) ?? ''));
  }
  return lines;
}

/** The whole line that a row is part of, and the cell of each of its UTF-16 units. */
function lineAt(buffer: IBuffer, row: number): { text: string; cells: IBufferCellPosition[]; top: number } {
  let top = row;
  while (top > row - MOST_ROWS && buffer.getLine(top)?.isWrapped) top--;
  let text = '';
  const cells: IBufferCellPosition[] = [];
  for (let y = top; y < row + MOST_ROWS && (y === top || buffer.getLine(y)?.isWrapped); y++) {
    const line = buffer.getLine(y);
    const end = text.length + (line?.translateToString(true).length ?? 0);
    for (let x = 0; line && x < line.length && text.length < end; x++) {
      const cell = line.getCell(x);
      if (cell?.getWidth()) text += cell.getChars() || ' ';
      while (cells.length < text.length) cells.push({ x: x + 1, y: y + 1 });
    }
  }
  return { text, cells, top };
}

export function linkProvider(xterm: Terminal, open: (link: OutputLink, above: () => string[]) => void): ILinkProvider {
  return {
    provideLinks(row, provide) {
      const buffer = xterm.buffer.active;
      const { text, cells, top } = lineAt(buffer, row - 1);
      const place = (link: OutputLink): ILink[] => {
        const [start, end] = [cells[link.start], cells[link.end - 1]];
        if (!start || !end) return [];
        // A program that reads the mouse gets the click, and a drag selects.
        const isMeant = (event: MouseEvent): boolean =>
          event.button === 0 && xterm.modes.mouseTrackingMode === 'none' && !xterm.hasSelection();
        return [
          {
            range: { start, end },
            text: text.slice(link.start, link.end),
            activate: (event) => isMeant(event) && open(link, () => linesOf(buffer, top)),
            hover: () => xterm.element?.setAttribute('title', link.title),
            leave: () => xterm.element?.removeAttribute('title'),
          },
        ];
      };
      provide(linksOf(text).flatMap(place));
    },
  };
}
