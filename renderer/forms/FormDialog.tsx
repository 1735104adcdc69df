import { LoaderCircle } from 'lucide-react';
import {
  type FormEvent,
  type KeyboardEvent,
  type ReactNode,
  useCallback,
  useEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import type { Feedback, Field, FormValues, TextField } from '../../app/api/types/ui';
import type { FormDescription } from '../../app/contract/messages';
import { hasCode, messageOf } from '../../app/errors';
import { blockingError, disabledAmong, fieldsOf, initialValues, missingValues } from '../../app/forms/values';
import { printable, printableLines } from '../../app/text/printable';
import { call } from '../host/client';
import { useAnswer } from '../host/useAnswer';
import { Facts } from '../widgets/Facts';
import { Modal } from '../widgets/Modal';
import { Fields } from './Fields';
import { PickDialog } from './PickDialog';
import { PreviewPane } from './PreviewPane';
import { openHeldForms, useForms } from './store';

type Errors = NonNullable<Feedback['errors']>;

function errorsOf(fields: readonly Field[], values: FormValues, feedback: Feedback | undefined): Errors {
  const isHere = (key: string): boolean => fields.some(({ id }) => key === id || key.startsWith(`${id}.`));
  const given = Object.entries(feedback?.errors ?? {}).filter(([key, error]) => error && isHere(key));
  return { ...missingValues(fields, values), ...Object.fromEntries(given) };
}

/** A browser submits on Enter from every field but a choice. Where Enter starts a new line, Ctrl+Enter submits. */
function submitOnEnter(event: KeyboardEvent<HTMLFormElement>): void {
  const { key, target, ctrlKey, metaKey } = event;
  const submits = target instanceof HTMLTextAreaElement ? ctrlKey || metaKey : target instanceof HTMLSelectElement;
  if (key !== 'Enter' || !submits) return;
  event.preventDefault();
  event.currentTarget.requestSubmit();
}

function HeldQuestion(): ReactNode {
  const held = useForms((state) => state.held[0]);
  if (!held) return null;
  return (
    <p className="status warning" role="alert">
      A question waits:{' '}
      <button type="button" className="link" onClick={openHeldForms}>
        {printable(held.title)}
      </button>
    </p>
  );
}

/** Draws any form of the host or a plug-in: a question, a dialog or a wizard. */
export function FormDialog({ form }: { form: FormDescription }): ReactNode {
  const { id, pages = [] } = form;
  const [first] = useState(() => initialValues(fieldsOf(form)));
  const [values, setValues] = useState(first);
  const [page, setPage] = useState(0);
  // Nobody is told off for a field that they have not got to yet.
  const [showsAll, setShowsAll] = useState(false);
  const [outcome, setOutcome] = useState<Feedback['status']>();
  const [work, setWork] = useState<AbortController>();
  const [browsed, setBrowsed] = useState<TextField>();
  const element = useRef<HTMLFormElement>(null);
  useEffect(() => () => work?.abort(), [work]);

  const validate = useCallback(
    async (signal?: AbortSignal) =>
      form.validates ? call('validateForm', { form: id, values }, { signal }) : undefined,
    [form.validates, id, values],
  );
  const { value: feedback, error: validateError } = useAnswer(validate);
  const fields = useMemo(() => [...(form.fields ?? []), ...(form.pages?.[page]?.fields ?? [])], [form, page]);
  const isLast = page >= pages.length - 1;
  const errors = errorsOf(fields, values, feedback);
  const isBlocked = (checked: Feedback | undefined): boolean =>
    Object.keys(errorsOf(fields, values, checked)).length > 0 || (isLast && blockingError(checked) !== undefined);
  const missing = missingValues(fields, values);
  const isDue = (key: string): boolean =>
    showsAll || values[key] !== first[key] || (!(key in missing) && values[key] !== '');
  const earlierError =
    isLast && Object.keys(errors).length === 0 ? blockingError({ errors: feedback?.errors }) : validateError;
  const validStatus =
    showsAll || values !== first || feedback?.status?.severity !== 'error' ? feedback?.status : undefined;
  const status = outcome ?? (earlierError ? { severity: 'error', text: earlierError } : validStatus);

  /** Checks the values as they are now, as the last answer may be about older ones. */
  async function whenValid(step: (signal: AbortSignal) => Promise<Feedback | undefined>): Promise<void> {
    if (work) return;
    const controller = new AbortController();
    setWork(controller);
    openHeldForms();
    setOutcome(undefined);
    try {
      const isValid = !isBlocked(await validate(controller.signal));
      setShowsAll(!isValid);
      if (isValid) setOutcome((await step(controller.signal))?.status);
      else requestAnimationFrame(() => element.current?.querySelector<HTMLElement>('[aria-invalid]')?.focus());
    } catch (error) {
      if (!hasCode(error, 'cancelled')) setOutcome({ severity: 'error', text: messageOf(error) });
    } finally {
      setWork(undefined);
    }
  }

  function turnTo(next: number): void {
    setPage(next);
    requestAnimationFrame(() =>
      element.current?.querySelector<HTMLElement>(':is(input, select, textarea):enabled')?.focus(),
    );
  }

  function onSubmit(event: FormEvent): void {
    event.preventDefault();
    void whenValid(async (signal) => {
      if (isLast) await call('submitForm', { form: id, values }, { signal });
      else turnTo(page + 1);
      return undefined;
    });
  }

  function change(changed: FormValues): void {
    setValues(changed);
    setOutcome(undefined);
  }

  const cancel = (): void => void call('cancelForm', { form: id }).catch(() => {});
  const title = printable(form.title);
  const isQuestion = fields.length === 0;
  // A preview need not wait for a name.
  const isPreviewReady = Object.keys(missing).every((key) => key === 'name');
  return (
    <Modal label={title} className={form.previews ? 'form wide' : 'form'} onCancel={cancel}>
      <form ref={element} noValidate data-idle={!work || undefined} onSubmit={onSubmit} onKeyDown={submitOnEnter}>
        <h2>{title}</h2>
        {pages.length > 0 && (
          <p className="step">
            Step {page + 1} of {pages.length}: {printable(pages[page]?.title ?? '')}
          </p>
        )}
        <div className="form-body">
          <div className="form-main">
            {form.message && <p className="form-message">{printableLines(form.message)}</p>}
            <Facts facts={form.facts} />
            <Fields
              fields={fields}
              values={values}
              errors={Object.fromEntries(Object.entries(errors).filter(([key]) => isDue(key)))}
              disabled={disabledAmong(fieldsOf(form), values, feedback?.disabled)}
              status={status?.text}
              onBrowse={setBrowsed}
              onChange={change}
            />
          </div>
          {form.previews && (
            <PreviewPane form={id} values={values} isReady={isPreviewReady && feedback?.status?.severity !== 'error'} />
          )}
        </div>
        <p className={`status ${status?.severity ?? ''}`} role="status" aria-label="Result">
          {status && printableLines(status.text)}
        </p>
        <HeldQuestion />
        <footer>
          {form.buttons?.map(({ label }, button) => (
            <button
              key={label}
              type="button"
              aria-disabled={!!work}
              onClick={() => whenValid((signal) => call('pressFormButton', { form: id, button, values }, { signal }))}
            >
              {label}
            </button>
          ))}
          <span className="working">
            {work && (
              <span className="late">
                <LoaderCircle className="spin" aria-hidden />
                <button type="button" className="link" onClick={() => work.abort()}>
                  Stop
                </button>
              </span>
            )}
          </span>
          {page > 0 && (
            <button type="button" onClick={() => turnTo(page - 1)}>
              Back
            </button>
          )}
          <button type="button" data-first={(isQuestion && form.danger) || undefined} onClick={cancel}>
            Cancel
          </button>
          <button
            type="submit"
            className={form.danger ? 'danger' : 'primary'}
            data-first={(isQuestion && !form.danger) || undefined}
            aria-disabled={isBlocked(feedback) || !!work}
          >
            {isLast ? (form.submitLabel ?? (pages.length > 0 ? 'Finish' : 'OK')) : 'Next'}
          </button>
        </footer>
      </form>
      {browsed && (
        <PickDialog
          form={id}
          field={browsed}
          values={values}
          onDone={(value) => {
            setBrowsed(undefined);
            if (value !== undefined) change({ ...values, [browsed.id]: value });
          }}
        />
      )}
    </Modal>
  );
}
