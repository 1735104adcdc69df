import { abortable } from '../../app/abort';
import type { Ui } from '../../app/api/types/ui';
import { throwIfAborted } from '../../app/errors';
import { joinPath, parentPath, resolvePath } from '../../app/files/paths';
import { isWindowsStyle } from '../../app/filters/file-filter';
import { compileGenericName } from '../../app/patterns/generic-name';
import { quoted } from '../../app/text/printable';
import type { SyncOptions, SyncPlan, SyncStep } from '../../app/transfers/model';
import type { Attributes } from '../connectors/files/file-system';
import { notRegular } from '../connectors/files/read-file';
import { isPartName } from './draft';
import { byName, listFolder, looksAlike, problemOf, secondOf, sizeOf } from './entries';
import { eachFolder, type Gate } from './gate';
import type { Reach } from './reach';
import type { Side } from './side';
import { Sides, survey, type Top } from './survey';
import { gatesFor } from './walk';

/** A name in the two folders. */
interface Pair {
  path: string;
  source?: Attributes;
  target?: Attributes;
}

/** Compares two folders by size, time and mode. */
class Planner {
  readonly steps: SyncStep[] = [];
  readonly problems: string[] = [];
  private readonly exclusions: ((name: string) => boolean)[];
  private readonly comparesModes: boolean;

  constructor(
    private readonly top: Top,
    private readonly options: SyncOptions,
    private readonly gates: { files: Gate; folders: Gate },
    private readonly signal?: AbortSignal,
  ) {
    const patterns = options.exclude.map((pattern) => pattern.trim().replace(/(?<=.)\/$/, '')).filter(Boolean);
    const onWindows = isWindowsStyle(top.source) || isWindowsStyle(top.target);
    this.exclusions = patterns.map((pattern) => compileGenericName(pattern, !onWindows));
    this.comparesModes = top.from.traits.keepsModes && top.to.traits.keepsModes && !onWindows;
  }

  /** Answers whether all that the target has below is planned to go. */
  async compareFolders({ path, source, target }: Pair, release: () => void): Promise<boolean> {
    const { top } = this;
    const [sources, targets] = await Promise.all([
      this.list(top.from, top.source, path, source),
      this.list(top.to, top.target, path, target),
    ]);
    release();
    // What cannot be listed is not known to be missing.
    if (!sources || !targets) return false;
    let emptied = true;
    const [folders, others]: [Pair[], Pair[]] = [[], []];
    for (const name of new Set([...sources.keys(), ...targets.keys()])) {
      const pair = { path: path ? `${path}/${name}` : name, source: sources.get(name), target: targets.get(name) };
      if (isPartName(name) || this.exclusions.some((fits) => fits(name) || fits(pair.path))) emptied = false;
      else if (pair.source || this.options.delete) {
        (pair.source?.kind === 'folder' || pair.target?.kind === 'folder' ? folders : others).push(pair);
      }
    }
    await this.gates.files.each(others, (pair) => this.compareFiles(pair));
    await eachFolder(this.gates.folders, folders, async (pair, releaseOwn) => {
      if (!(await this.compareWithFolder(pair, releaseOwn))) emptied = false;
    });
    return emptied;
  }

  private async compareWithFolder(pair: Pair, release: () => void): Promise<boolean> {
    const { path, source, target } = pair;
    if (source?.kind === 'folder') {
      if (!target) this.add('add', path, source);
      else if (target.kind !== 'folder' || this.modesDiffer(source, target)) this.add('replace', path, source);
      await this.compareFolders(pair, release);
      return false;
    }
    const emptied = this.options.delete && (await this.compareFolders(pair, release));
    if (emptied && target) this.add('delete', path, target);
    if (emptied && source) await this.compareFiles({ path, source });
    else if (source) {
      this.problems.push(
        `Cannot copy ${quoted(joinPath(this.top.source, path))}: a folder that is not to be deleted has that name in the target.`,
      );
    }
    return emptied;
  }

  private async compareFiles({ path, source, target }: Pair): Promise<void> {
    throwIfAborted(this.signal);
    try {
      if (source?.kind === 'special') throw notRegular();
      if (source && !target) this.add('add', path, source);
      else if (target && !source) this.add('delete', path, target);
      else if (source && target && (await this.differ(path, source, target))) this.add('replace', path, source);
    } catch (error) {
      this.problems.push(problemOf(error, `copy ${quoted(joinPath(this.top.source, path))}`));
    }
  }

  private async differ(path: string, source: Attributes, target: Attributes): Promise<boolean> {
    const { top } = this;
    if (source.kind !== target.kind) return true;
    if (source.kind === 'link') {
      const [a, b] = await Promise.all([
        top.from.system.readLink(joinPath(top.source, path)),
        top.to.system.readLink(joinPath(top.target, path)),
      ]);
      // ProFTPD makes each link that it is given absolute.
      return a !== b && (top.to.traits.posix || resolvePath(a, parentPath(joinPath(top.target, path))) !== b);
    }
    if (!top.to.traits.keepsTimes) return source.size !== target.size || secondOf(source) > secondOf(target);
    return !looksAlike(source, target) || this.modesDiffer(source, target);
  }

  private modesDiffer({ mode: a }: Attributes, { mode: b }: Attributes): boolean {
    return this.comparesModes && a !== undefined && b !== undefined && (a & 0o777) !== (b & 0o777);
  }

  private async list(
    { system }: Side,
    root: string,
    path: string,
    found?: Attributes,
  ): Promise<Map<string, Attributes> | undefined> {
    if (found?.kind !== 'folder') return new Map();
    const folder = path ? joinPath(root, path) : root;
    try {
      return byName(await this.gates.files.run(() => listFolder(system, folder, this.signal)));
    } catch (error) {
      this.problems.push(problemOf(error, `list ${quoted(folder)}`));
      return undefined;
    }
  }

  private add(action: SyncStep['action'], path: string, attributes: Attributes): void {
    const type = attributes.kind === 'special' ? 'file' : attributes.kind;
    this.steps.push({ action, path, type, size: sizeOf(attributes) });
  }
}

/** What it takes to make the target equal to the source, by path. It changes nothing. */
export async function planSync(
  reach: Reach,
  options: SyncOptions,
  { ui, signal }: { ui: Ui; signal?: AbortSignal },
): Promise<SyncPlan> {
  const sides = new Sides(reach, () => ui, signal);
  const plan = async (): Promise<SyncPlan> => {
    const [top] = (await survey(sides, { kind: 'sync', plan: options })) as [Top & { attributes: Attributes }];
    const planner = new Planner(top, options, await gatesFor(top.from.system, top.to.system), signal);
    await planner.compareFolders({ path: '', source: top.attributes, target: top.old }, () => {});
    const steps = planner.steps.sort((a, b) => (a.path < b.path ? -1 : a.path > b.path ? 1 : 0));
    return { ...options, steps, problems: planner.problems };
  };
  return abortable(plan(), signal).finally(() => sides.close());
}
