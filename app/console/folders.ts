import { joinPath, needsHome } from '../files/paths';

const MAKE = /^(?:[\w.-]*make(?:\[\d+\])?|ninja): (Entering|Leaving) directory [`'‘"](.*)['’"]\s*$/;
const DEEPEST = 100;

/** `path` as a program in `folder` means it. Each `..` stays, as only the host knows where it leads. */
export function pathFrom(folder: string, path: string): string {
  return needsHome(path) && !path.startsWith('~/') ? joinPath(folder, path.replace(/^(\.\/)+/, '')) : path;
}

/** Follows make from folder to folder. */
export class FolderTrail {
  private readonly entered: string[] = [];
  private left: string[] = [];

  constructor(private readonly start: string) {}

  get current(): string {
    return this.entered.at(-1) ?? this.start;
  }

  /**
   * Likeliest first. A parallel make is in several at once. Those that it has left count too, as it says so on
   * standard output, which can overtake the errors.
   */
  get candidates(): string[] {
    return [...new Set([...this.left, this.start, ...this.entered].reverse())];
  }

  read(line: string): void {
    const [, verb, named] = MAKE.exec(line) ?? [];
    if (named === undefined) return;
    const folder = pathFrom(this.start, named);
    if (verb === 'Leaving') {
      const at = this.entered.lastIndexOf(folder);
      if (at >= 0) this.entered.splice(at, 1);
      this.left = [...this.left.slice(-DEEPEST), folder];
    } else if (this.entered.push(folder) > DEEPEST) this.entered.shift();
  }
}
