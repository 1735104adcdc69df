import type { PatternMatchListener } from '../../app/api/types/console';
import { severityOf } from '../../app/console/diagnostics';
import { FolderTrail, pathFrom } from '../../app/console/folders';
import { positionOf } from '../../app/console/model';
import type { ConsoleDocument } from './document';
import type { RunProblems } from './run-problems';

/** Tells which folder make was in at each of a rising series of offsets. */
function folderFinder(start: string): (document: ConsoleDocument, offset: number) => string {
  const trail = new FolderTrail(start);
  let read = 0;
  return (document, offset) => {
    const from = Math.min(Math.max(read, document.start), offset);
    read = document.lineAt(offset).offset;
    for (const line of document.get(from, offset - from).split('\n')) trail.read(line);
    return trail.current;
  };
}

/** The listener of a pattern that has no code: its named groups say all. */
export function listenerByGroups(document: () => ConsoleDocument, problems?: RunProblems): PatternMatchListener {
  let folderAt: ReturnType<typeof folderFinder> | undefined;
  return {
    async matchFound({ offset, length, groups }, console) {
      const { file, severity = 'error', message } = groups;
      if (!file) return;
      if (problems && message) {
        folderAt ??= folderFinder(console.folder);
        const path = pathFrom(folderAt(document(), offset), file);
        problems.add({ path, named: file, ...positionOf(groups), severity: severityOf(severity), message });
      }
      await console.addLink({ offset, length, path: file, ...positionOf(groups) });
    },
  };
}
