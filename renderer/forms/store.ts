import { create } from 'zustand';
import type { FormDescription } from '../../app/contract/messages';

/** The last is on top, such as a login that a Test button brought up. */
export const useForms = create<{ forms: FormDescription[] }>(() => ({ forms: [] }));

export function addForm(form: FormDescription): void {
  useForms.setState(({ forms }) => ({ forms: [...forms, form] }));
}

export function removeForm(id: number): void {
  useForms.setState(({ forms }) => ({ forms: forms.filter((form) => form.id !== id) }));
}
