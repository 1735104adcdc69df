import { flushSync } from 'react-dom';
import { FolderTrail } from '../../app/console/folders';
import { classSource, frameSource } from '../../app/console/java';
import type { Reference, Target } from '../../app/console/model';
import { addReference, referencesIn } from '../../app/console/references';
import { printable } from '../../app/text/printable';
import { openFile } from '../editor/open';
import { call } from '../host/client';
import { attempt } from '../status/store';
import { contributedLinks, useConsole } from './store';

export interface OutputLink extends Reference {
  /** What a click does. */
  title: string;
}

export interface LinkSource {
  connection: string;
  /** Where the command runs, or the terminal is. */
  folder: string;
  /** The lines before the link's, oldest first. They tell which folder make was in. */
  above?(): Iterable<string>;
}

function titleOf(target: Target): string {
  if (target.kind === 'java') return 'Open this line of the source';
  if (target.kind === 'exception') return `Open the source of ${target.name}`;
  return `Open ${printable(target.path)}${target.line ? ` at line ${target.line}` : ''}`;
}

/** The links of a whole line without escape codes, from left to right. */
export function linksOf(line: string): OutputLink[] {
  const found: Reference[] = [];
  for (const reference of [...contributedLinks(line), ...referencesIn(line)]) addReference(found, reference);
  return found.sort((a, b) => a.start - b.start).map((link) => ({ ...link, title: titleOf(link.target) }));
}

/** Changes when `linksOf` may have more to say. */
export function useLinksVersion(): number {
  return useConsole((state) => state.linksVersion);
}

function placeOf(target: Target): { path: string; line?: number; column?: number } {
  if (target.kind === 'file') return target;
  return target.kind === 'java' ? frameSource(target.text) : { path: classSource(target.name) };
}

/** Opens the file in the editor, or says why it can't. */
export function openLink({ target }: Pick<OutputLink, 'target'>, { connection, folder, above }: LinkSource): void {
  attempt('Find the file', async (signal) => {
    const { path, line, column = 1 } = placeOf(target);
    const trail = new FolderTrail(folder);
    for (const text of above?.() ?? []) trail.read(text);
    const wanted = { connection, folders: trail.candidates, path, deep: target.kind !== 'file' };
    openFile({ connection, path: await call('locateFile', wanted, { signal }) }, line ? { line, column } : undefined);
  });
}

/** Lets the keyboard choose among the links of `lines`. It opens at once, as the next key is meant for it. */
export function pickLink(lines: readonly string[], findSource: () => Promise<LinkSource>): void {
  flushSync(() => useConsole.setState({ picking: { lines, findSource } }));
}
