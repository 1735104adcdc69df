import type { Awaitable, Cancellable, Severity } from './common';

export type FieldValue = string | boolean | string[] | FormValues[];

export interface FormValues {
  [fieldId: string]: FieldValue | undefined;
}

export interface Choice {
  value: string;
  label: string;
}

interface FieldBase {
  id: string;
  label: string;
  /** A line of help under the field. */
  hint?: string;
  /** The field shows only while another one has one of these values. */
  visibleWhen?: { field: string; is: (string | boolean)[] };
  /** Half-width fields that follow each other share a row. */
  half?: boolean;
}

export interface TextField extends FieldBase {
  type: 'text' | 'password' | 'multiline';
  value?: string;
  placeholder?: string;
  required?: boolean;
  suggestions?: string[];
  /** If it has the first focus: how much of `value` is selected. The default is all. */
  selectionEnd?: number;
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
  value?: string;
  choices: Choice[];
}

export interface ChecklistField extends FieldBase {
  type: 'checklist';
  /** Its few boxes stand on one line. */
  inline?: boolean;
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
}

export interface Preview {
  summary: string;
  items?: { label: string; detail?: string; icon?: string }[];
  text?: string;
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
