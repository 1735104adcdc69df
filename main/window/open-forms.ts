import { onAbort } from '../../app/abort';
import type { BrowseItem, Feedback, Form, FormValues, Preview } from '../../app/api/types/ui';
import type { Events } from '../../app/contract/messages';
import { browseItemsSchema, checked, feedbackSchema, formSchema, previewSchema } from '../../app/contract/schemas';
import { YonderError } from '../../app/errors';
import { assertSubmittable } from '../host/forms';

export type Tell = <Name extends keyof Events>(name: Name, data: Events[Name]) => void;

/** The dialogs that a window shows. It draws them; their functions run here. */
export class OpenForms {
  private readonly open = new Map<number, { form: Form; finish(values: FormValues | undefined): void }>();
  private lastId = 0;

  constructor(
    private readonly tell: Tell,
    private readonly closed: AbortSignal,
  ) {}

  async show(form: Form, signal: AbortSignal | undefined): Promise<FormValues | undefined> {
    const id = ++this.lastId;
    const data = checked(formSchema, form, 'The form');
    const answer = new Promise<FormValues | undefined>((finish) => this.open.set(id, { form, finish }));
    this.tell('formOpened', { ...data, id, validates: !!form.validate, previews: !!form.preview });
    const stops = [signal, this.closed].map((either) => onAbort(either, () => this.cancel(id)));
    try {
      return await answer;
    } finally {
      for (const stop of stops) stop();
      this.open.delete(id);
      this.tell('formClosed', { id });
    }
  }

  cancel(id: number): void {
    this.open.get(id)?.finish(undefined);
  }

  async validate(id: number, values: FormValues): Promise<Feedback | undefined> {
    return checked(feedbackSchema, (await this.form(id).validate?.(values)) ?? undefined, 'What validate returned');
  }

  async preview(id: number, values: FormValues, signal: AbortSignal): Promise<Preview> {
    return checked(previewSchema, await this.form(id).preview?.(values, { signal }), 'The preview');
  }

  async browse(
    id: number,
    field: string,
    query: string,
    values: FormValues,
    signal: AbortSignal,
  ): Promise<BrowseItem[]> {
    const items = await this.form(id).browse?.(field, query, values, { signal });
    return checked(browseItemsSchema, items, 'What browse returned');
  }

  async press(id: number, button: number, values: FormValues, signal: AbortSignal): Promise<Feedback | undefined> {
    const feedback = await this.form(id).buttons?.[button]?.run(values, { signal });
    return checked(feedbackSchema, feedback ?? undefined, 'What the button returned');
  }

  async submit(id: number, values: FormValues, signal: AbortSignal): Promise<void> {
    const form = this.form(id);
    await assertSubmittable(form, values);
    await form.submit?.(values, { signal });
    this.open.get(id)?.finish(values);
  }

  private form(id: number): Form {
    const found = this.open.get(id);
    if (!found) throw new YonderError('cancelled', 'That dialog is closed.');
    return found.form;
  }
}
