import * as z from 'zod';
import type { NameValidator, NameVerdict } from '../../app/api/types/names';
import type { Feedback } from '../../app/api/types/ui';
import { checked } from '../../app/contract/schemas';
import { messageOf, throwIfAborted } from '../../app/errors';
import { baseName } from '../../app/files/paths';
import { validatorsFor } from '../../app/tree/validators';
import { blaming, type HostRequest, loadFunction } from './actions';

interface NewName {
  connection: string;
  path: string;
  type: 'file' | 'folder';
  formerPath?: string;
}

const verdictSchema = z.object({ severity: z.enum(['warning', 'error']), message: z.string().min(1) }).nullish();

/** The worst that the plug-ins say about a new name. Only those whose scoping fits it are loaded. */
export async function judgeName(
  { host, client, signal }: HostRequest,
  { connection, path, type, formerPath }: NewName,
): Promise<NameVerdict | undefined> {
  const name = baseName(path);
  const asked = validatorsFor(host.explorer, 'nameValidators', { connection, path }, type).map(
    async ({ id, pluginId, class: className }): Promise<NameVerdict | null | undefined> => {
      try {
        return await blaming(host, pluginId, id, async () => {
          const validate = await loadFunction<NameValidator>(host, pluginId, className);
          const remote = host.session(connection).remote(client.ui);
          return checked(verdictSchema, await validate({ name, path, type, formerPath, remote, signal }), 'Its answer');
        });
      } catch (error) {
        throwIfAborted(signal);
        return { severity: 'warning', message: `The name could not be checked. ${messageOf(error)}` };
      }
    },
  );
  const verdicts = await Promise.all(asked);
  return verdicts.find((verdict) => verdict?.severity === 'error') ?? verdicts.find(Boolean) ?? undefined;
}

/** For a form whose field is `name`. */
export function nameFeedback(verdict: NameVerdict | undefined): Feedback {
  if (verdict?.severity === 'warning') return { status: { severity: 'warning', text: verdict.message } };
  return { errors: { name: verdict?.message } };
}

export function refusedFor(problem: string | undefined): NameVerdict | undefined {
  return problem ? { severity: 'error', message: problem } : undefined;
}
