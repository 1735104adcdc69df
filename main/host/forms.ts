import type { Form, FormValues } from '../../app/api/types/ui';
import { YonderError } from '../../app/errors';
import { blockingError, fieldsOf, missingValues } from '../../app/forms/values';

/** The last check before `submit`, whoever filled in the form. */
export async function assertSubmittable(form: Form, values: FormValues): Promise<void> {
  const error =
    blockingError({ errors: missingValues(fieldsOf(form), values) }) ?? blockingError(await form.validate?.(values));
  if (error) throw new YonderError('invalid', error);
}
