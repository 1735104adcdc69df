import { abortable } from '../../app/abort';
import type { BuildHook, BuildProject, BuildState } from '../../app/api/types/builds';
import type { Progress } from '../../app/api/types/ui';
import { YonderError } from '../../app/errors';
import type { BuildHookDeclaration } from '../../app/manifest/model';
import { printable, quoted } from '../../app/text/printable';
import type { Job } from '../commands/run';
import type { Host } from '../host/host';

const LONGEST_MESSAGE = 1000;

async function loadHook(host: Host, { pluginId, class: name }: BuildHookDeclaration): Promise<BuildHook> {
  const found = (await host.loadClass(pluginId, name)) as BuildHook | BuildHook['buildStateChanged'] | null;
  if (typeof found === 'function') return { buildStateChanged: found };
  if (typeof found?.buildStateChanged === 'function') return found;
  throw new YonderError('plugin', `${quoted(name)} has no method "buildStateChanged".`);
}

/** What the hook reports goes into the job's output and state, until it has answered. */
export async function callHook(
  host: Host,
  declaration: BuildHookDeclaration,
  project: BuildProject,
  state: BuildState,
  { signal, print, update }: Job,
): Promise<void> {
  let [said, isOver] = ['', false];
  const monitor: Progress = {
    signal,
    report({ message, fraction } = {}): void {
      if (isOver || signal.aborted) return;
      const text = message ? printable(`${declaration.name}: ${String(message).slice(0, LONGEST_MESSAGE)}`) : said;
      if (text !== said) void print(text);
      said = text;
      const share =
        typeof fraction === 'number' && fraction >= 0 ? ` (${Math.round(Math.min(fraction, 1) * 100)}%)` : '';
      update({ step: (said || printable(declaration.name)) + share });
    },
  };
  const calling = loadHook(host, declaration).then((hook) =>
    signal.aborted ? undefined : hook.buildStateChanged(project, state, monitor),
  );
  await abortable(calling, signal).finally(() => {
    isOver = true;
  });
}
