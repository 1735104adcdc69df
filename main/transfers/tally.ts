import type { Transfer } from '../../app/transfers/model';

const MOST_PROBLEMS = 100;

export type Counts = Pick<
  Transfer,
  'bytesDone' | 'bytesTotal' | 'filesDone' | 'filesTotal' | 'filesSkipped' | 'counting' | 'problems' | 'problemCount'
>;

/** The progress of one run of a transfer. */
export class Tally {
  bytesDone = 0;
  bytesTotal = 0;
  filesDone = 0;
  filesTotal = 0;
  filesSkipped = 0;
  /** What this run has carried, as opposed to found done. */
  bytesCarried = 0;
  /** The folders that are known but not yet listed. */
  unlisted = 0;
  readonly problems: string[] = [];

  report(problem: string): void {
    this.problems.push(problem);
  }

  get counts(): Counts {
    const { bytesDone, bytesTotal, filesDone, filesTotal, filesSkipped } = this;
    const counting = this.unlisted > 0;
    return {
      bytesDone,
      bytesTotal,
      filesDone,
      filesTotal,
      filesSkipped,
      counting,
      problemCount: this.problems.length,
      problems: this.problems.slice(0, MOST_PROBLEMS),
    };
  }
}
