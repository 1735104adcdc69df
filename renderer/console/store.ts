import { create } from 'zustand';
import {
  type LinkedText,
  LONGEST_LINE,
  MOST_LINKED_LINES,
  type ProblemSet,
  type Reference,
} from '../../app/console/model';
import { call } from '../host/client';
import { showPanelIfHidden } from '../panel/store';

export const PROBLEMS_PANEL = 'problems';

export interface Picking {
  lines: readonly string[];
  findSource(): Promise<{ connection: string; folder: string }>;
}

interface ConsoleState {
  sets: ProblemSet[];
  filter: string;
  /** The keys of the files that are folded. */
  folded: ReadonlySet<string>;
  focused?: string;
  linksVersion: number;
  picking?: Picking;
}

export const useConsole = create<ConsoleState>(() => ({ sets: [], filter: '', folded: new Set(), linksVersion: 0 }));

const linkedLines = new Map<string, LinkedText>();

/** A terminal turns tabs into spaces, so a line is known by its other characters. */
const inkOf = (text: string): string => text.slice(0, LONGEST_LINE).replace(/\s+/g, '');

/** The links that plug-ins gave to a line with this text. */
export function contributedLinks(line: string): Reference[] {
  const known = linkedLines.size > 0 && linkedLines.get(inkOf(line));
  if (!known) return [];
  const places = [...line.slice(0, LONGEST_LINE).matchAll(/\S/g)].map(({ index = 0 }) => index);
  return known.links.flatMap(({ start, end, target }) => {
    const [first, last] = [
      places[inkOf(known.text.slice(0, start)).length],
      places[inkOf(known.text.slice(0, end)).length - 1],
    ];
    return first === undefined || last === undefined || last < first ? [] : { start: first, end: last + 1, target };
  });
}

function takeLines(lines: LinkedText[]): void {
  for (const line of lines) {
    const key = inkOf(line.text);
    linkedLines.delete(key);
    linkedLines.set(key, line);
  }
  for (const key of linkedLines.keys()) if (linkedLines.size > MOST_LINKED_LINES) linkedLines.delete(key);
  useConsole.setState(({ linksVersion }) => ({ linksVersion: linksVersion + 1 }));
}

function takeProblems(changed: ProblemSet[]): void {
  const { sets: before } = useConsole.getState();
  const isNews = ({ owner, problems }: ProblemSet): boolean =>
    problems.length > 0 && !before.some((set) => set.owner === owner);
  if (changed.some(isNews)) showPanelIfHidden(PROBLEMS_PANEL);
  useConsole.setState(({ sets }) => ({
    sets: [...new Map([...sets, ...changed].map((set) => [set.owner, set])).values()].filter(
      ({ problems }) => problems.length > 0,
    ),
  }));
}

export function watchOutput(): void {
  const watching = call(
    'watchOutput',
    {},
    {
      onPart({ problems, lines }) {
        if (problems.length > 0) takeProblems(problems);
        if (lines.length > 0) takeLines(lines);
      },
    },
  );
  // It ends only with the host, and the window says so itself.
  watching.catch(() => undefined);
}
