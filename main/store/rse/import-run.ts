import { YonderError } from '../../../app/errors';
import type { Editor } from '../../../app/profiles/editor';
import type { ImportReport } from '../../../app/profiles/import-report';
import { OWN_PROFILE_ID, type Profile } from '../../../app/profiles/model';
import { foldName, freeName, LONGEST_NAME } from '../../../app/profiles/names';
import { printable, quoted } from '../../../app/text/printable';
import type { RseProfile } from './source';

export const ALREADY_THERE = 'It is already there.';

/**
 * The name that something of RSE's has here: its own, or else the first of `NAME (RSE)`, `NAME (RSE 2)`… that no
 * other thing has. A second import therefore arrives at what the first one added.
 */
export function settleName<T>(
  wanted: string,
  holderOf: (name: string) => T | undefined,
  isSame: (holder: T) => boolean,
): { name: string; existing?: T } {
  const tidy =
    printable(wanted)
      .slice(0, LONGEST_NAME)
      .replace(/\p{Cs}$/u, '')
      .trim() || 'Unnamed';
  const isTaken = (candidate: string): boolean => {
    const holder = holderOf(candidate);
    return holder !== undefined && !isSame(holder);
  };
  const name = freeName(tidy, isTaken, 'RSE');
  return { name, existing: holderOf(name) };
}

/** What the parts of one import share. */
export class ImportRun {
  readonly report: ImportReport = { connections: 0, filters: 0, pools: 0, added: [], skipped: [] };
  /** The editor only works on active profiles, so these are put to rest at the end. */
  private readonly inactive = new Set<string>();
  private readonly mentioned = new Set<string>();

  constructor(readonly editor: Editor) {}

  skip(kind: string, name: string, reason: string): void {
    // RSE often stores a connector service twice, and with it each setting and reference.
    if (kind === 'setting' || kind === 'reference') {
      if (this.mentioned.has(name + reason)) return;
      this.mentioned.add(name + reason);
    }
    this.report.skipped.push({ kind, name: printable(name), reason });
  }

  /** What the editor refuses is skipped, with its reason. */
  attempt<T>(kind: string, name: string, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof YonderError)) throw error;
      this.skip(kind, name, error.message);
      return undefined;
    }
  }

  /** Makes the profile on first use, so that RSE's empty ones add nothing. A shared one is never written to. */
  profileId(source: RseProfile): string {
    if (source.isDefault) return OWN_PROFILE_ID;
    const { editor } = this;
    const named = (name: string): Profile | undefined =>
      editor.inventory.workspace.profiles.find((profile) => foldName(profile.name) === foldName(name));
    const { name, existing } = settleName(source.name, named, ({ shared }) => !shared);
    const id = existing?.id ?? editor.addProfile(name);
    if (!existing) this.report.added.push(`Profile ${quoted(name)}${source.active ? '' : ', not active'}`);
    if (!(existing ?? source).active) this.inactive.add(id);
    editor.setProfileActive(id, true);
    return id;
  }

  restoreProfiles(): void {
    for (const id of this.inactive) this.editor.setProfileActive(id, false);
  }
}
