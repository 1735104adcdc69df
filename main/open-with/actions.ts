// What the classes of plugin.json name.
import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { cancelled, messageOf, YonderError } from '../../app/errors';
import { textOf } from '../../app/forms/values';
import { printable, quoted } from '../../app/text/printable';
import type { Place } from '../../app/transfers/model';
import { toNativePath } from '../connectors/local/native-path';
import { ofKind } from '../core/lookup';
import { describePlace } from '../file-actions/places';
import { type CoreContext, inWindow } from '../host/actions';
import { copiesOf } from './copies';
import { kindOf, typeOf } from './names';
import { type Program, readPrograms, rememberProgram, splitArguments, startProgram } from './programs';

export { inWindow };

function fileOf({ nodes }: CoreContext): { place: Place; name: string } {
  const [node] = ofKind(nodes, 'resource');
  if (!node) throw new YonderError('invalid', 'Select a file first.');
  return { place: { connection: node.connection, path: node.resource.absoluteName }, name: node.resource.name };
}

/** Hands `use` the file itself if it is on this machine's disk, and otherwise a copy that is watched. */
async function withFile(context: CoreContext, use: (file: string, isCopy: boolean) => Promise<void>): Promise<void> {
  const { host, client, signal } = context;
  const { place } = fileOf(context);
  // A stray byte in a name can't be passed to a program.
  if (host.connection(place.connection).systemType === 'local' && !/\p{Cs}/u.test(place.path)) {
    const file = toNativePath(place.path);
    if ((await stat(file).catch(() => undefined))?.isFile()) return use(file, false);
  }
  await (await copiesOf(host)).open(place, { ui: client.ui, signal }, (file) => use(file, true));
}

function openIn(context: CoreContext, program: Program): Promise<void> {
  const warn = (sentence: string): void => void context.client.ui.message(sentence, 'warning');
  return withFile(context, (file) => startProgram(program, file, warn));
}

async function readStart(file: string): Promise<Uint8Array> {
  const handle = await open(file);
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(4096)).finally(() => handle.close());
  return buffer.subarray(0, bytesRead);
}

export async function openWithDefault(context: CoreContext): Promise<void> {
  const { host, client, signal } = context;
  const { openExternally } = host.options;
  if (!openExternally) return inWindow();
  const { place, name } = fileOf(context);
  const { provider } = await host.reach(place.connection, { ui: client.ui, signal });
  const { mode } = await provider.stat(place.path, { signal });
  await withFile(context, async (file, isCopy) => {
    const kind = kindOf(basename(file), mode, await readStart(file));
    if (kind === 'program' || (kind === 'unknown' && isCopy)) {
      const what =
        kind === 'program' ? 'looks like a program or a script' : 'is not of a type that is known to be a document';
      const question = {
        title: 'This file may run as a program',
        message: `${quoted(name)} ${what}. The system may run it on this machine, with your rights. To only read or edit it, cancel and choose Other Program.`,
        facts: [{ label: 'From', value: describePlace(host, place) }],
        submitLabel: 'Open Anyway',
        danger: true,
      };
      if (!(await client.ui.confirm(question, { signal }))) throw cancelled();
    }
    await openExternally(file).catch((error: unknown) => {
      throw new YonderError(
        'failed',
        `The system did not open ${quoted(name)}: ${messageOf(error)}. Choose Other Program.`,
      );
    });
  });
}

/** A list that can't be read is reported, and does not stand in the way. */
function knownPrograms({ host, client }: CoreContext): Promise<Program[]> {
  return readPrograms(host.options.dataFolder).catch(async (error: unknown) => {
    await client.ui.message(messageOf(error), 'warning');
    return [];
  });
}

export async function openWithOther(context: CoreContext): Promise<void> {
  const { host, client, signal } = context;
  if (!client.stays) return inWindow();
  const { place, name } = fileOf(context);
  const type = typeOf(name);
  const programs = await knownPrograms(context);
  const likely = programs.find((program) => program.type === type) ?? programs[0];
  await client.ui.form(
    {
      title: 'Open With',
      facts: [{ label: 'File', value: describePlace(host, place) }],
      fields: [
        {
          id: 'command',
          type: 'file',
          label: 'Program',
          value: likely?.command,
          required: true,
          hint: 'The name or path of a program on this machine that has its own window.',
        },
        {
          id: 'arguments',
          type: 'text',
          label: 'Arguments',
          value: likely?.arguments,
          hint: "The file's path comes after these. No shell reads them.",
        },
        { id: 'remember', type: 'checkbox', label: `Remember for ${printable(type)}`, value: true },
      ],
      submitLabel: 'Open',
      validate(values) {
        try {
          splitArguments(textOf(values, 'arguments'));
          return undefined;
        } catch (error) {
          return { errors: { arguments: messageOf(error) } };
        }
      },
      async submit(values, options) {
        const program = { type, command: textOf(values, 'command'), arguments: textOf(values, 'arguments') };
        await openIn({ ...context, ...options }, program);
        if (values.remember !== true) return;
        await rememberProgram(host.options.dataFolder, program).catch((error: unknown) =>
          client.ui.message(`The program is not remembered. ${messageOf(error)}`, 'warning'),
        );
      },
    },
    { signal },
  );
}

export async function openWithRemembered(context: CoreContext): Promise<void> {
  if (!context.client.stays) return inWindow();
  const type = typeOf(fileOf(context).name);
  const program = (await knownPrograms(context)).find((known) => known.type === type);
  await (program ? openIn(context, program) : openWithOther(context));
}
