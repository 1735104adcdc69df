import { type KeyboardEvent, type ReactNode, useLayoutEffect, useRef } from 'react';

interface Props {
  label: string;
  className?: string;
  onCancel(): void;
  children: ReactNode;
}

/** Chromium gives the focus back to a field of the dialog below, but not its caret, and so drops what is typed. */
function reviveCaret(): void {
  const field = document.activeElement;
  if (!(field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement)) return;
  field.blur();
  field.focus();
}

/** The menu bar would take a mnemonic that is also one of its own, before Chromium looks for it in the page. */
function followMnemonic(event: KeyboardEvent): void {
  if (!event.altKey || event.ctrlKey || event.metaKey) return;
  const control = [...event.currentTarget.querySelectorAll<HTMLElement>('[accesskey]')].find(
    ({ accessKey }) => accessKey.toLowerCase() === event.key.toLowerCase(),
  );
  if (!control) return;
  event.preventDefault();
  control.focus();
  control.click();
}

/** The first focus goes to the element marked `data-first`, or else to the first field. */
export function Modal({ label, className, onCancel, children }: Props): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    const first =
      dialog?.querySelector<HTMLElement>('[data-first]') ??
      dialog?.querySelector<HTMLElement>(':is(input, select, textarea):enabled');
    first?.focus();
    if (first instanceof HTMLInputElement && first.selectionStart !== null)
      first.setSelectionRange(0, Number(first.dataset.selectionEnd ?? first.value.length));
    // Closing gives the focus back to where it was.
    return () => {
      dialog?.close();
      requestAnimationFrame(reviveCaret);
    };
  }, []);
  return (
    <dialog
      ref={ref}
      className={className}
      aria-label={label}
      onKeyDown={followMnemonic}
      onCancel={(event) => {
        event.preventDefault();
        event.stopPropagation();
        onCancel();
      }}
    >
      {children}
    </dialog>
  );
}
