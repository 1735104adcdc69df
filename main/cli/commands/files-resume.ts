import type { FileSystem } from '../../connectors/files/file-system';
import { unlessRefused } from '../../connectors/files/refusal';
import { describe, looksAlike } from '../../transfers/entries';
import { Journal, type Note } from '../../transfers/journal';

const SAMPLE = 32;

/**
 * Whether the target still shows the work of the run that wrote this journal: one of its partial files, or else the
 * files that it finished last. A folder proves nothing, as anyone may have made it anew.
 */
export async function holdsEarlierWork(system: FileSystem, journalFile: string): Promise<boolean> {
  const journal = await Journal.open(journalFile);
  await journal.close();
  const parts = [...journal.unfinished.values()].flatMap(({ part }) => part ?? []);
  if ((await Promise.all(parts.map((part) => unlessRefused(describe(system, part))))).some(Boolean)) return true;

  const judge = async (note: Note): Promise<'for' | 'against' | 'silent'> => {
    const found = await unlessRefused(describe(system, note.as ?? note.target));
    if (found && found.kind !== 'file') return 'silent';
    if (found && looksAlike(found, note)) return 'for';
    return note.state === 'done' ? 'against' : 'silent';
  };
  const latest = (state: Note['state']): Note[] =>
    journal.earlierNotes.filter((note) => note.state === state).slice(-SAMPLE);
  const verdicts = await Promise.all([...latest('done'), ...latest('begun')].map(judge));
  return verdicts.includes('for') && !verdicts.includes('against');
}
