import { type Diagnostic, MOST_PROBLEMS, type ProblemSet } from '../../app/console/model';
import type { Board } from './board';

const LONGEST_MESSAGE = 1000;

export function withinLimits<T extends Diagnostic>(problem: T): T {
  return { ...problem, message: problem.message.slice(0, LONGEST_MESSAGE) };
}

/** The problems of one run. They take the place of those of the same command's last run in that folder. */
export class RunProblems {
  private readonly set: ProblemSet;
  private readonly seen = new Set<string>();

  constructor(
    private readonly board: Board,
    private readonly run: { connection: string; folder: string; name: string },
  ) {
    const { connection, folder, name } = run;
    this.set = { owner: JSON.stringify([connection, folder, name]), source: name, problems: [], omitted: 0 };
    board.put(this.set);
  }

  add(diagnostic: Diagnostic): void {
    const { set, seen, board } = this;
    if (!board.sets.has(set.owner)) {
      Object.assign(set, { problems: [], omitted: 0 });
      seen.clear();
    }
    const key = JSON.stringify(diagnostic);
    if (seen.has(key)) return;
    if (set.problems.length === MOST_PROBLEMS) set.omitted++;
    else {
      seen.add(key);
      set.problems.push(withinLimits({ ...diagnostic, connection: this.run.connection }));
    }
    board.put(set);
  }
}
