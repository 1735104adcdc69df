import { quote, refusal } from '../../shared/refusal';
import type { Origin } from '../errors';
import { Folder, type Located, pathInside } from '../folder';
import { LIMITS, pastLimit } from '../limits';
import type { Log } from '../run/log';
import type { Sheet } from '../run/sheet';
import type { Project } from './project';

export interface FileAction {
  /** From the target folder. */
  path: string;
  origin: Origin;
  replaces: boolean;
  content: string | Uint8Array;
  encoding?: string;
  sheet?: Sheet;
}

/** The target folder, and what is to be made in it when the run has ended. */
export class Workspace {
  readonly target: Folder;
  readonly files = new Map<string, FileAction>();
  readonly folders = new Map<string, Origin>();
  /** The projects that do not lie under their name, with their path from the target. */
  private readonly locations = new Map<string, string>();
  private readonly projectFolder: Folder;

  constructor(
    target: Located,
    private readonly project: Project,
    private readonly log: Log,
    signal: AbortSignal,
  ) {
    this.target = new Folder(target, 'the target folder', signal);
    this.projectFolder = new Folder(project, "the model's project", signal);
    if (project.inTarget !== undefined) this.locations.set(project.name, project.inTarget);
  }

  /** From the target folder. Without `container`, `path` starts with its project. */
  resolve(path: string, container?: string): string {
    if (container !== undefined) return this.target.normalize(`${container}/${path}`);
    const [first = '', ...rest] = this.target.normalize(path).split('/');
    return this.target.normalize([this.locations.get(first) ?? first, ...rest].join('/'));
  }

  /** Where to read a path that starts with its project. The model's project is read where it is. */
  source(path: string): { folder: Folder; path: string } {
    const inProject = pathInside(this.project.name, this.target.normalize(path));
    if (inProject !== undefined) return { folder: this.projectFolder, path: inProject };
    return { folder: this.target, path: this.resolve(path) };
  }

  placeProject(name: string, location: string): void {
    const path = /^([\\/]|[A-Za-z]:)/.test(location) ? pathInside(this.target.path, location) : location;
    if (path === undefined) throw refusal('denied', `${quote(location)} is outside the target folder.`);
    this.locations.set(name, this.target.normalize(path));
  }

  addFolder(path: string, origin: Origin): void {
    this.folders.set(path, origin);
    this.checkCount();
  }

  addFile(action: FileAction): void {
    if (action.path === '') throw refusal('invalid', 'The path names no file.');
    if (this.files.has(action.path)) {
      if (!action.replaces) return;
      this.log.add('warning', `${quote(action.path)} is written more than once. The last one counts.`, action.origin);
    }
    this.files.set(action.path, action);
    this.checkCount();
  }

  private checkCount(): void {
    if (this.files.size + this.folders.size <= LIMITS.files) return;
    throw pastLimit('The templates make more than', LIMITS.files, 'files and folders');
  }
}
