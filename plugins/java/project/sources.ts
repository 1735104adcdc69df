import { posix } from 'node:path';
import type { FileEntry, Remote } from '../../../app/api';
import { codeOf, refusal } from '../../shared/refusal';
import type { NameRules } from '../names/validate';
import { decodeSource, type SourceText } from '../source/encoding';
import { type Outline, outlineOf } from '../source/outline';
import { findProject, type Project } from './project';

export interface SourceFile extends SourceText {
  path: string;
  outline: Outline;
}

const LARGEST_FILE = 4 * 1024 * 1024;

/** For `catch`: an error with one of these codes gives undefined. */
const ignoring =
  (...codes: string[]) =>
  (error: unknown): undefined => {
    if (!codes.includes(String(codeOf(error)))) throw error;
    return undefined;
  };

/** A host's Java files. It asks for each thing once, so a wizard checks each keystroke at little cost. */
export class Sources {
  private readonly answers = new Map<string, Promise<unknown>>();

  constructor(
    readonly remote: Pick<Remote, 'files' | 'connection'>,
    readonly signal?: AbortSignal,
  ) {}

  stat(path: string): Promise<FileEntry | undefined> {
    return this.once(`stat ${path}`, () =>
      this.remote.files.stat(path, { signal: this.signal }).catch(ignoring('not-found', 'not-a-folder')),
    );
  }

  /** Empty if the folder is missing, or closed to this user. */
  list(folder: string): Promise<FileEntry[]> {
    return this.once(`list ${folder}`, async () => {
      const listing = this.remote.files.list(folder, { signal: this.signal });
      return (await listing.catch(ignoring('not-found', 'not-a-folder', 'denied'))) ?? [];
    });
  }

  /** Undefined if it can't be read. */
  settings(path: string): Promise<string | undefined> {
    return this.once(`settings ${path}`, async () => {
      const bytes = await this.bytes(path).catch(
        ignoring('not-found', 'not-a-folder', 'is-a-folder', 'denied', 'too-large', 'invalid', 'failed'),
      );
      return bytes && (await decodeSource(bytes)).text;
    });
  }

  bytes(path: string): Promise<Uint8Array> {
    return this.remote.files.readFile(path, { signal: this.signal, limit: LARGEST_FILE });
  }

  projectAt(folder: string): Promise<Project> {
    return this.once(`project ${folder}`, () => findProject(folder, (path) => this.settings(path)));
  }

  async rulesAt(folder: string): Promise<NameRules & { source: number }> {
    const { systemType } = this.remote.connection;
    const windows = systemType === 'windows' || (systemType === 'local' && process.platform === 'win32');
    return { source: (await this.projectAt(folder)).level, windows };
  }

  /** Rejects with `invalid` if its declarations can't be parsed. */
  file(path: string): Promise<SourceFile> {
    return this.once(`file ${path}`, async () => {
      const [bytes, { encoding }] = await Promise.all([this.bytes(path), this.projectAt(posix.dirname(path))]);
      const source = await decodeSource(bytes, encoding);
      const outline = outlineOf(source.text);
      if (outline.errorLine === undefined) return { ...source, path, outline };
      throw refusal(
        'invalid',
        `${posix.basename(path)} has a syntax error at line ${outline.errorLine}. Correct that first.`,
      );
    });
  }

  /** The types that the files of a package are named after. */
  async typeNamesIn(folder: string): Promise<string[]> {
    const files = (await this.list(folder)).filter(({ type, name }) => type === 'file' && /^[^-.]+\.java$/.test(name));
    return files.map(({ name }) => posix.basename(name, '.java'));
  }

  private once<T>(key: string, ask: () => Promise<T>): Promise<T> {
    let answer = this.answers.get(key) as Promise<T> | undefined;
    if (!answer) {
      answer = ask();
      this.answers.set(key, answer);
      answer.catch((error) => codeOf(error) === 'invalid' || this.answers.delete(key));
    }
    return answer;
  }
}
