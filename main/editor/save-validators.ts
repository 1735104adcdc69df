import * as z from 'zod';
import { abortable, scoped } from '../../app/abort';
import type { SaveObjection, SaveValidator } from '../../app/api/types/saving';
import { checked } from '../../app/contract/schemas';
import { messageOf, throwIfAborted } from '../../app/errors';
import { baseName } from '../../app/files/paths';
import { quoted } from '../../app/text/printable';
import type { Place } from '../../app/transfers/model';
import { validatorsFor } from '../../app/tree/validators';
import { blaming, type HostRequest, loadFunction } from '../host/actions';

const LONGEST_CHECK_MS = 5000;

const objectionSchema = z.object({ message: z.string().min(1), line: z.int().positive().optional() }).nullish();

/** The first that the plug-ins have. One that fails or is late has none, and the user is told. */
export async function objectionTo(
  { host, client, signal }: HostRequest,
  place: Place,
  text: string,
  limitMs = LONGEST_CHECK_MS,
): Promise<SaveObjection | undefined> {
  const { connection, path } = place;
  const asked = validatorsFor(host.explorer, 'saveValidators', place, 'file').map(
    ({ id, pluginId, class: className }) =>
      scoped(
        signal,
        async (limited) => {
          const checking = blaming(host, pluginId, id, async () => {
            const validate = await loadFunction<SaveValidator>(host, pluginId, className);
            const remote = host.session(connection).remote(client.ui);
            return checked(objectionSchema, await validate({ path, text, remote, signal: limited }), 'Its answer');
          });
          return abortable(checking, limited).catch((error: unknown) => {
            throwIfAborted(signal);
            const why = limited.aborted ? `${quoted(id)} gave no answer in ${limitMs / 1000} s.` : messageOf(error);
            void client.ui.message(`${quoted(baseName(path))} could not be checked. ${why}`, 'warning');
          });
        },
        limitMs,
      ),
  );
  return (await Promise.all(asked)).find(Boolean) ?? undefined;
}
