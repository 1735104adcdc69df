import { create } from 'zustand';
import type { FormDescription } from '../../app/contract/messages';

/** A question that comes this soon after an answer belongs to the same talk, as a password after a host key. */
const FOLLOW_UP_MS = 3000;

/** The last of `forms` is on top, such as a login that a Test button brought up. `held` ones wait to be opened. */
export const useForms = create<{ forms: FormDescription[]; held: FormDescription[] }>(() => ({ forms: [], held: [] }));

let lastClosed = Number.NEGATIVE_INFINITY;

/** One that nobody asked for does not open over a form in use: it would take the keys meant for that. */
export function addForm(form: FormDescription): void {
  const top = [...document.querySelectorAll('dialog[open]')].at(-1);
  const isUnasked = top?.querySelector('form[data-idle]') && performance.now() - lastClosed > FOLLOW_UP_MS;
  useForms.setState(({ forms, held }) =>
    isUnasked && forms.length > 0 ? { held: [...held, form] } : { forms: [...forms, form] },
  );
}

export function openHeldForms(): void {
  useForms.setState(({ forms, held }) => ({ forms: [...forms, ...held], held: [] }));
}

export function removeForm(id: number): void {
  const without = (all: FormDescription[]): FormDescription[] => all.filter((form) => form.id !== id);
  const { forms, held } = useForms.getState();
  if (forms.findIndex((form) => form.id === id) > 0) lastClosed = performance.now();
  useForms.setState({ forms: without(forms), held: without(held) });
  if (without(forms).length === 0) openHeldForms();
}
