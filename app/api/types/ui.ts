import type { Awaitable, Cancellable, Severity } from './common';

export type FieldValue = string | boolean | string[] | FormValues[];

export interface FormValues {
  [fieldId: string]: FieldValue | undefined;
}

export interface Choice {
  value: string;
  label: string;
  /** Of a box or a radio button: as a field's. */
  mnemonic?: string;
}

/** Holds while the field has one of these values. */
export interface FieldCondition {
  field: string;
  is: (string | boolean)[];
  /** And while this holds too. */
  and?: Omit<FieldCondition, 'and'>;
}

interface FieldBase {
  id: string;
  label: string;
  /** A letter of the label. With Alt, it goes to the field. */
  mnemonic?: string;
  /** A line of help under the field. */
  hint?: string;
  /** The field shows only while another one has one of these values. */
  visibleWhen?: FieldCondition;
  /** The field is greyed out, and keeps its value, unless this holds and the other field is enabled itself. */
  enabledWhen?: FieldCondition;
  /** Half-width fields that follow each other share a row. */
  half?: boolean;
}

export interface TextField extends FieldBase {
  type: 'text' | 'password' | 'multiline';
  value?: string;
  placeholder?: string;
  required?: boolean;
  suggestions?: string[];
  /** It has the first focus, in place of the first field. */
  focused?: boolean;
  /** A list under the field, whose values are put in at the caret. */
  insert?: { label: string; choices: Choice[] };
  /** If it has the first focus: how much of `value` is selected. The default is all. */
  selectionEnd?: number;
  /** Gives it a Browse button, whose dialog has this title and lists what the form's `browse` finds. */
  browseTitle?: string;
}

/** A path, with a Browse button that looks at `connection` (by default, this machine). */
export interface PathField extends FieldBase {
  /** `path` takes a file or a folder. */
  type: 'file' | 'folder' | 'path';
  value?: string;
  placeholder?: string;
  required?: boolean;
  connection?: string;
  /** The id of another field, whose value is the connection. */
  connectionField?: string;
}

export interface CheckboxField extends FieldBase {
  type: 'checkbox';
  value?: boolean;
}

export interface ChoiceField extends FieldBase {
  type: 'choice';
  /** Radio buttons in place of a drop-down list. */
  radios?: boolean;
  value?: string;
  choices: Choice[];
}

export interface ChecklistField extends FieldBase {
  type: 'checklist';
  /** Its few boxes stand on one line. */
  inline?: boolean;
  /** Its boxes stand in two columns. */
  columns?: boolean;
  value?: string[];
  choices: Choice[];
}

/** One or more entries, each with the same fields. */
export interface GroupField extends FieldBase {
  type: 'group';
  value?: FormValues[];
  fields: Field[];
  addLabel: string;
}

export type Field = TextField | PathField | CheckboxField | ChoiceField | ChecklistField | GroupField;

export interface Fact {
  label: string;
  value: string;
}

export interface Feedback {
  /** By field id; within a group, `GROUP.INDEX.FIELD`. Any error blocks Next and the submit button. */
  errors?: Record<string, string | undefined>;
  /** The line above the buttons. An error blocks the submit button when `validate` gives it. */
  status?: { severity: Severity | 'success'; text: string };
  /** From `validate`: the fields to grey out, by id, and the boxes and radio buttons, as `FIELD.VALUE`. */
  disabled?: string[];
}

/** A line of a Browse dialog. Choosing it puts `value` in the field. */
export interface BrowseItem {
  value: string;
  label: string;
  detail?: string;
  icon?: string;
}

export interface Preview {
  summary: string;
  /** It is what the dialog is for, and gets most of the width. */
  large?: boolean;
  /** An item unfolds to show its `text`, or its `diff`: the hunks of a unified diff. One that is `open` starts so. */
  items?: { label: string; detail?: string; icon?: string; text?: string; diff?: string; open?: boolean }[];
  text?: string;
  /** Code, which is not wrapped. The file's name chooses its colours. */
  source?: { fileName: string; text: string };
  problems?: string[];
}

export interface FormPage {
  title: string;
  fields: Field[];
}

export interface FormButton {
  label: string;
  run(values: FormValues, options: { signal: AbortSignal }): Awaitable<Feedback | undefined>;
}

/** A dialog as data. With `pages` in place of `fields` it is a wizard. */
export interface Form {
  title: string;
  message?: string;
  facts?: Fact[];
  fields?: Field[];
  pages?: FormPage[];
  submitLabel?: string;
  /** The submit button is marked as destructive and does not get the first focus. */
  danger?: boolean;
  buttons?: FormButton[];
  /** Runs as the user types, and once more before `submit`. */
  validate?(values: FormValues): Awaitable<Feedback | undefined>;
  /** Runs when the valid values rest; `signal` aborts when they change again. */
  preview?(values: FormValues, options: { signal: AbortSignal }): Awaitable<Preview>;
  /** What the Browse dialog of a field lists for the typed `query`, the best first. */
  browse?(field: string, query: string, values: FormValues, options: { signal: AbortSignal }): Awaitable<BrowseItem[]>;
  /** If this throws, the dialog stays open and shows why. */
  submit?(values: FormValues, options: { signal: AbortSignal }): Awaitable<void>;
}

export type Question = Pick<Form, 'title' | 'message' | 'facts' | 'submitLabel' | 'danger'>;

export interface Progress {
  /** Aborts when the user cancels. */
  signal: AbortSignal;
  report(update: { message?: string; fraction?: number }): void;
}

/** The window, or the terminal under `yonder run`. Where nobody can answer, a question rejects with `needs-input`. */
export interface Ui {
  message(text: string, severity?: Severity): Promise<void>;
  /** Shows longer text, such as a command's output. */
  showText(title: string, text: string): Promise<void>;
  confirm(question: Question, options?: Cancellable): Promise<boolean>;
  /** Resolves to undefined if the user cancels or `signal` aborts. */
  form(form: Form, options?: Cancellable): Promise<FormValues | undefined>;
  progress<T>(title: string, task: (progress: Progress) => Promise<T>): Promise<T>;
}
