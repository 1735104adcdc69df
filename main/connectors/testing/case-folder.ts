import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { beforeEach, expect, vi } from 'vitest';
import type { FileProvider } from '../../../app/api/types/files';
import { writeTree } from '../../../e2e/hosts/scratch';

/** A provider whose files are also on this machine's disk, at the same paths. */
export interface Subject {
  provider: FileProvider;
  home: string;
  /** Who the provider acts as. */
  user: string;
  uid: number;
  gid: number;
  /** The processes that hold the provider's files open. */
  processes(): number[];
  /** The server makes the target of each link absolute, and cannot rename a link. */
  followsLinks?: boolean;
  /** The protocol cannot carry a line break in a name, so the provider must refuse one. */
  noLineBreaks?: boolean;
  /** The server makes no folder with a `*` in its name. */
  noStarredFolders?: boolean;
  /** The server sends no more of a file than its size says. */
  trustsSizes?: boolean;
}

function openBelow(folder: string, pids: number[]): string[] {
  const { stdout } = spawnSync('ls', ['-l', ...pids.map((pid) => `/proc/${pid}/fd`)]);
  return String(stdout)
    .split('\n')
    .filter((line) => line.includes(folder));
}

export const bytes = (text: string) => Buffer.from(text);

/** Gives each test a new folder of its own, which `start` is told of, and returns the tools to work in it. */
export function useFolder(subject: () => Subject, start: (provider: FileProvider, root: string) => void) {
  let root: string;
  const at = (name: string) => `${root}/${name}`;
  const own = () => execFileSync('chown', ['-hR', `${subject().uid}:${subject().gid}`, root]);
  const given = (tree: Record<string, string | Uint8Array>, links: Record<string, string> = {}) => {
    writeTree(root, tree);
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, at(name));
    own();
  };
  const onDisk = (name: string) => fs.readFileSync(at(name), 'utf8');
  const names = (name = '') => fs.readdirSync(at(name)).sort();
  const fails = (work: Promise<unknown>, code: string, message?: string) =>
    expect(work).rejects.toMatchObject({ name: 'YonderError', code, ...(message && { message }) });
  const allClosed = () => vi.waitFor(() => expect(openBelow(root, subject().processes())).toEqual([]), 20_000);

  beforeEach(() => {
    root = fs.mkdtempSync(`${subject().home}/case-`);
    own();
    start(subject().provider, root);
  });

  return { at, own, given, onDisk, names, fails, allClosed };
}
