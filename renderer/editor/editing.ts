import type { Text } from '@codemirror/state';
import { describeObjection, type Opened, type TextFormat, type TextPosition } from '../../app/editor/model';
import { hasCode, messageOf, YonderError } from '../../app/errors';
import { baseName } from '../../app/files/paths';
import { validatorsFor } from '../../app/tree/validators';
import { openCompare } from '../compare/open';
import { call } from '../host/client';
import { currentExplorer } from '../host/store';
import { removeTab, type Tab, useTabs } from '../tabs/store';
import { openViewer } from '../viewer/open';
import { type Problem, TextBuffer } from './buffer';
import { endingsField, fileText, setEndings } from './endings';
import { describePlace, type SubjectStore } from './subject';
import { goTo } from './text-view';

export interface SaveOptions {
  /** In place of the one that the text started from; null for a file that is missing. */
  revision?: string | null;
  format?: TextFormat;
  inPlace?: boolean;
  asRoot?: boolean;
}

/** What one tab does with its file on the host. It does one thing at a time. */
export class Editing extends TextBuffer {
  private work?: AbortController;
  private inPlace = false;
  private saveAgain = false;
  /** The answers so far, for a save that met a problem. */
  private answers: SaveOptions & { accepted?: Text } = {};

  constructor(
    readonly file: SubjectStore,
    readonly tabKey: string,
  ) {
    super(file);
  }

  get tab(): Tab | undefined {
    return useTabs.getState().tabs.find(({ key }) => key === this.tabKey);
  }

  cancel(): void {
    this.work?.abort();
  }

  /** Replaces the text with the host's. Undo brings it back. */
  open({
    encoding,
    asRoot = this.file.getState().asRoot,
  }: {
    encoding?: string;
    asRoot?: boolean;
  } = {}): Promise<void> {
    return this.run('opening', async (signal) => {
      const { place, asked } = this.file.getState();
      const isFirst = !this.state.format;
      const opened = await call('openText', { place, asRoot, encoding: encoding ?? this.knownEncoding() }, { signal });
      if (opened.outcome === 'denied') return opened;
      if (opened.outcome !== 'text') return this.leaveToViewer(opened.outcome, asRoot, asked?.at);
      // Its folder may keep others out, whatever its own mode says.
      this.secret ||= (asRoot && isFirst) || currentExplorer().browsesAsRoot(place.connection);
      this.file.setState({ asRoot });
      this.take(opened);
      if (isFirst && asked?.at) goTo(this.view, asked.at);
      return undefined;
    });
  }

  /** Looks at the host again. Unchanged text follows it; unsaved text stays, with a warning. */
  async refresh(): Promise<void> {
    const { revision, state } = this;
    if (state.busy || !state.format) return;
    const { place, asRoot } = this.file.getState();
    const opened = await call('openText', { place, asRoot, encoding: this.knownEncoding() }).catch((error: unknown) =>
      hasCode(error, 'not-found') ? ({ outcome: 'deleted' } as const) : undefined,
    );
    if (this.state.busy || this.revision !== revision || this.file.getState().place !== place) return;
    if (opened?.outcome === 'deleted') this.use.setState({ problem: { ...opened, during: 'saving' } });
    if (opened?.outcome !== 'text') return;
    const found = opened.content.revision;
    if (found !== revision && this.state.dirty) {
      this.use.setState({ problem: { outcome: 'changed', revision: found, during: 'saving' } });
      return;
    }
    if (this.state.problem?.outcome === 'deleted') this.dismiss();
    if (found !== revision) this.take(opened);
  }

  /** With `answer`, it goes on from the problem that the last save met. */
  async save(answer?: SaveOptions): Promise<void> {
    const { busy, access, format: own } = this.state;
    this.saveAgain = busy === 'saving';
    if (busy || !own || access === 'archive') return;
    this.answers = answer ? { ...this.answers, ...answer } : {};
    this.inPlace ||= answer?.inPlace === true;
    await this.run('saving', async (signal) => {
      const { place, asRoot: wasRoot } = this.file.getState();
      const { revision = this.revision, format = own, asRoot = wasRoot } = this.answers;
      const { state } = this.view;
      const text = { ...format, text: fileText(state), revision: revision ?? undefined, inPlace: this.inPlace };
      this.drafts.flush();
      if (
        this.answers.accepted !== state.doc &&
        validatorsFor(currentExplorer(), 'saveValidators', place, 'file').length > 0
      ) {
        const objection = await call('validateText', { place, asRoot, text: text.text }, { signal });
        if (objection?.line && this.view.state.doc === state.doc) goTo(this.view, { line: objection.line });
        if (objection) return { outcome: 'failed', message: describeObjection(objection) };
        this.answers.accepted = state.doc;
      }
      const saved = await call('saveText', { place, asRoot, ...text }, { signal });
      if (saved.outcome === 'unencodable' && this.view.state.doc === state.doc) goTo(this.view, saved.at);
      if (saved.outcome !== 'saved') return saved;
      this.answers = {};
      this.file.setState({ asRoot });
      this.configure({ access: 'write' });
      this.markSaved(state, { ...format, revision: saved.revision });
      return undefined;
    });
    if (this.saveAgain && this.state.dirty && !this.state.problem) await this.save();
  }

  dismiss(): void {
    this.answers = {};
    this.use.setState({ problem: undefined });
  }

  async compare(signal: AbortSignal): Promise<void> {
    const { place, asRoot } = this.file.getState();
    const theirs = await call('openText', { place, asRoot, encoding: this.knownEncoding() }, { signal });
    const name = baseName(place.path);
    openCompare(theirs.outcome === 'text' ? { label: describePlace(place), name, text: theirs.content.text } : place, {
      label: 'Your text',
      name,
      text: fileText(this.view.state),
    });
  }

  async changeEncoding(): Promise<void> {
    const { format, access } = this.state;
    const answer = format && (await call('askForEncoding', { ...format, canSave: access !== 'archive' }));
    if (!answer) return;
    const { action, ...chosen } = answer;
    if (action === 'save') await this.save({ format: chosen });
    else if (await this.mayLeave()) await this.open({ encoding: chosen.encoding });
  }

  /** Mixed endings become the usual one, and that becomes the other. */
  convertEndings(): void {
    if (this.view.state.readOnly) return;
    const { usual, odd } = this.view.state.field(endingsField);
    const other = usual === '\n' ? '\r\n' : '\n';
    this.view.dispatch({ effects: setEndings.of({ usual: odd.length > 0 ? usual : other, odd: [] }) });
    this.view.focus();
  }

  /** Asks what to do with unsaved text. A save that fails keeps the user here. */
  async mayLeave(): Promise<boolean> {
    if (!this.state.dirty) return true;
    const answer = await call('askToSave', { name: baseName(this.file.getState().place.path) });
    if (answer === 'save') await this.save();
    return answer === 'discard' || !this.state.dirty;
  }

  /** UTF-8 is detected anew, as a file that was plain ASCII may have become anything. */
  private knownEncoding(): string | undefined {
    const { encoding } = this.state.format ?? {};
    return encoding === 'utf-8' ? undefined : encoding;
  }

  private take({ content, access, sudo }: Extract<Opened, { outcome: 'text' }>): void {
    this.answers = {};
    this.load(content);
    this.configure({ access, sudo });
  }

  private leaveToViewer(why: 'binary' | 'too-large', asRoot: boolean, at?: TextPosition): undefined {
    if (this.state.format || asRoot) {
      const what = why === 'binary' ? 'is not text' : 'is too large for the editor';
      throw new YonderError('unsupported', `The file on the host ${what}.`);
    }
    removeTab(this.tab?.id ?? '');
    openViewer(this.file.getState().place, { mode: why === 'binary' ? 'hex' : 'text', line: at?.line });
  }

  private async run(
    during: 'opening' | 'saving',
    work: (signal: AbortSignal) => Promise<Problem | undefined>,
  ): Promise<void> {
    if (this.state.busy) return;
    this.work = new AbortController();
    this.use.setState({ busy: during, problem: undefined });
    const problem = await work(this.work.signal).catch((error: unknown): Problem | undefined =>
      hasCode(error, 'cancelled') ? undefined : { outcome: 'failed', message: messageOf(error) },
    );
    this.use.setState({ busy: undefined, problem: problem && { ...problem, during } });
  }
}
