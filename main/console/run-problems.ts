import type { Finding } from '../../app/console/diagnostics';
import { type Diagnostic, MOST_PROBLEMS, type ProblemSet, type ReportedProblem } from '../../app/console/model';
import type { Board } from './board';

const LONGEST_MESSAGE = 1000;
const MOST_CORRECTED = 200;

export function withinLimits<T extends Diagnostic>(problem: T): T {
  return { ...problem, message: problem.message.slice(0, LONGEST_MESSAGE) };
}

/** The problems of one run. They take the place of those of the same command's last run in that folder. */
export class RunProblems {
  private readonly set: ProblemSet;
  private readonly seen = new Set<string>();
  private readonly named = new WeakMap<ReportedProblem, string>();

  constructor(
    private readonly board: Board,
    private readonly run: { connection: string; folder: string; name: string },
  ) {
    const { connection, folder, name } = run;
    this.set = { owner: JSON.stringify([connection, folder, name]), source: name, problems: [], omitted: 0 };
    board.put(this.set);
  }

  add({ named, ...diagnostic }: Finding): void {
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
      const problem = withinLimits({ ...diagnostic, connection: this.run.connection });
      set.problems.push(problem);
      if (named && named !== problem.path) this.named.set(problem, named);
    }
    board.put(set);
  }

  /** Gives each problem whose folder was a guess the path that `find` has for it. */
  async correct(find: (guess: string, named: string) => Promise<string | undefined>): Promise<void> {
    const found = new Map<string, Promise<string | undefined>>();
    await Promise.all(
      this.set.problems.map(async (problem) => {
        const [guess, named] = [problem.path, this.named.get(problem)];
        if (named && !found.has(guess) && found.size < MOST_CORRECTED) found.set(guess, find(guess, named));
        problem.path = (await found.get(guess)) ?? guess;
      }),
    );
    if (this.board.sets.get(this.set.owner) === this.set) this.board.put(this.set);
  }
}
