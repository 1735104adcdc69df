import { EditorState, type Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { create } from 'zustand';
import type { Content, Draft, Opened, Saved, TextFormat } from '../../app/editor/model';
import { useSettings } from '../settings/store';
import { DraftKeeper } from './draft-keeper';
import { ENDING_NAMES, endingsField, fileText, isSameText } from './endings';
import { findLanguage } from './setup';
import type { SubjectStore } from './subject';
import { createState, cursorOf, language, replaceText, settings } from './text-view';

/** What stands between the user and an open or a save. */
export type Problem = Exclude<Saved, { outcome: 'saved' }> | { outcome: 'failed'; message: string };

export interface BufferState {
  /** Of the text, once there is some. */
  format?: TextFormat;
  access?: Extract<Opened, { outcome: 'text' }>['access'];
  sudo: boolean;
  busy?: 'opening' | 'saving';
  problem?: Problem & { during: 'opening' | 'saving' };
  dirty: boolean;
  /** Why unsaved text would not outlast a restart. */
  unkept?: string;
  wraps: boolean;
  cursor: string;
  endings: string;
  language?: string;
}

/** A tab's text, and how it stands to what was last read or saved. */
export class TextBuffer {
  readonly use = create<BufferState>(() => ({
    sudo: false,
    dirty: false,
    wraps: useSettings.getState().wrapLines,
    cursor: '',
    endings: '',
  }));
  readonly view = new EditorView();
  readonly drafts = new DraftKeeper(
    () => this.draft(),
    (unkept) => this.use.setState({ unkept }),
  );
  revision = '';
  secret = false;
  /** Unknown for a recovered draft. */
  private saved?: EditorState;

  constructor(private readonly subject: SubjectStore) {}

  get state(): BufferState {
    return this.use.getState();
  }

  /** Takes what the host holds. */
  load(content: Content): void {
    this.show(content);
    this.markSaved(this.view.state, content);
  }

  recover(id: string, draft: Draft): void {
    this.show(draft);
    this.drafts.id = id;
    this.markSaved(undefined, draft);
  }

  markSaved(saved: EditorState | undefined, { revision, encoding, bom }: TextFormat & { revision: string }): void {
    this.saved = saved;
    this.revision = revision;
    this.use.setState({ format: { encoding, bom } });
    this.describe();
    this.drafts.send(this.draft());
  }

  configure(changes: Partial<Pick<BufferState, 'wraps' | 'access' | 'sudo'>>): void {
    this.use.setState(changes);
    this.view.dispatch({ effects: settings.reconfigure(this.settings()) });
  }

  async chooseLanguage(): Promise<void> {
    const found = findLanguage(this.subject.getState().place.path, this.view.state.doc.line(1).text);
    this.use.setState({ language: found?.name });
    const support = await found?.load().catch(() => undefined);
    if (this.state.language === found?.name) this.view.dispatch({ effects: language.reconfigure(support ?? []) });
  }

  draft(): Draft | undefined {
    const { format, dirty } = this.state;
    if (!format || !dirty) return undefined;
    const { place, asRoot } = this.subject.getState();
    return { place, asRoot, ...format, text: fileText(this.view.state), revision: this.revision, secret: this.secret };
  }

  private show({ text, secret }: Content): void {
    this.secret ||= secret;
    if (this.state.format) replaceText(this.view, text);
    else {
      const listener = EditorView.updateListener.of(({ state, startState, docChanged, selectionSet }) => {
        const isEdit = docChanged || state.field(endingsField) !== startState.field(endingsField);
        if (isEdit) this.describe();
        else if (selectionSet) this.use.setState({ cursor: cursorOf(state) });
        if (isEdit) this.drafts.changed(state.doc.length);
      });
      const { path } = this.subject.getState().place;
      this.view.setState(createState(text, path, [settings.of(this.settings()), listener]));
    }
    void this.chooseLanguage();
  }

  private settings(): Extension {
    const { wraps, access } = this.state;
    return [wraps ? EditorView.lineWrapping : [], EditorState.readOnly.of(access === 'archive')];
  }

  private describe(): void {
    const { state } = this.view;
    const { usual, odd } = state.field(endingsField);
    this.use.setState({
      dirty: !this.saved || !isSameText(state, this.saved),
      cursor: cursorOf(state),
      endings: odd.length > 0 ? `Mixed, mostly ${ENDING_NAMES[usual]}` : ENDING_NAMES[usual],
    });
  }
}
