import type { Ui } from '../../app/api/types/ui';
import { baseName, joinPath, parentPath } from '../../app/files/paths';
import { quoted } from '../../app/text/printable';
import type { Attributes, FileSystem } from '../connectors/files/file-system';
import { ignore, Refusal } from '../connectors/files/refusal';
import { numberedName } from '../transfers/clash';
import { describeIfThere, secondOf } from '../transfers/entries';
import { Journal } from '../transfers/journal';
import { Questions, Turns } from '../transfers/questions';
import type { Writing } from './write-whole';

/** A folder that is written into. Every folder on the way to a file is seen to be one, and no link. */
export class Target {
  /** What was not there before, in the order it was made. */
  readonly made = new Map<string, 'file' | 'folder'>();
  private readonly folders = new Map<string, Promise<void>>();
  private readonly questions: Questions;

  constructor(
    readonly system: FileSystem,
    readonly top: string,
    ui: Ui,
    private readonly signal: AbortSignal,
    stop: (error: unknown) => void = ignore,
  ) {
    this.questions = new Questions(() => ui, new Turns(), new Journal(), signal, stop);
  }

  folder(path: string): Promise<void> {
    const known = this.folders.get(path) ?? this.makeFolder(path);
    this.folders.set(path, known);
    return known;
  }

  /** Where a file or a link goes, after the usual question if its name is taken. Undefined if it is skipped. */
  async settle(wanted: string, incoming: Attributes): Promise<Writing | undefined> {
    const { system, signal } = this;
    const folder = parentPath(wanted);
    await this.folder(folder);
    const isNew = this.made.has(folder) && !this.folders.has(wanted);
    const old = isNew ? undefined : await describeIfThere(system, wanted);
    if (!old) return { system, signal, path: wanted, replaces: false };
    const choice = await this.questions.clash(wanted, old, incoming);
    if (choice === 'skip' || (choice === 'newer' && secondOf(incoming) <= secondOf(old))) return undefined;
    for (let number = 2; choice === 'keep-both'; number++) {
      const path = joinPath(folder, numberedName(baseName(wanted), number, false));
      if (!(await describeIfThere(system, path))) return { system, signal, path, replaces: false };
    }
    if (old.kind === 'folder') throw new Refusal('exists', 'a folder has that name');
    if (old.kind === 'special') throw new Refusal('exists', 'a device, a pipe or a socket has that name');
    if (old.followedLink) throw new Refusal('unsupported', 'it is a link, and this server would replace its target');
    return { system, signal, path: wanted, replaces: true };
  }

  async undo(): Promise<void> {
    for (const [path, kind] of [...this.made].reverse())
      await (kind === 'folder' ? this.system.removeFolder(path) : this.system.removeFile(path)).catch(ignore);
  }

  private async makeFolder(path: string): Promise<void> {
    const { system } = this;
    const parent = parentPath(path);
    // The user chose the top, which may be reached through links.
    const isChosen = path.length <= this.top.length;
    if (!isChosen) await this.folder(parent);
    const old = this.made.has(parent) ? undefined : await describeIfThere(system, path);
    if (old) {
      if ((isChosen ? await system.stat(path) : old).kind === 'folder') return;
      throw new Refusal('not-a-folder', `${quoted(path)} is a ${old.kind === 'link' ? 'link' : 'file'}, not a folder`);
    }
    if (isChosen && path !== '/') await this.folder(parent);
    await system.makeFolder(path);
    this.made.set(path, 'folder');
  }
}
