// What both wizards do: options are checked into a plan, whose change is previewed and then written.
import { posix } from 'node:path';
import type { Feedback, Preview } from '../../../app/api';
import { HostLock } from '../../shared/host-lock';
import { codeOf, quote, refusal, unless } from '../../shared/refusal';
import { describeLevel } from '../names/levels';
import { error, type Status, segmentsOf, validateName, worst } from '../names/validate';
import { ancestorsOf } from '../project/paths';
import type { Place } from '../project/place';
import { Sources } from '../project/sources';
import { type FoundType, findType } from '../project/types';
import { type Addition, addToType } from '../source/edit';
import { importLine } from '../source/imports';
import { outlineOf, type TypeOutline } from '../source/outline';

export const ACCESS = ['public', 'protected', 'private', 'package'] as const;
export type Access = (typeof ACCESS)[number];

export interface Finding extends Status {
  /** The id of the form's field that it is about. */
  field: string;
}

export interface Change {
  path: string;
  isNew: boolean;
  /** All of a new file, or what is added to one. */
  source: string;
  /** The whole file afterwards, and the line of what is new. */
  render(): { bytes: Uint8Array; line: number };
}

export interface Plan {
  findings: Finding[];
  /** Absent if a finding is an error. */
  change?: Change;
  /** As in `Feedback`. */
  disabled: string[];
}

export type Planner = (sources: Sources) => Promise<Plan>;

export const hasError = (findings: readonly Status[]): boolean => worst(findings)?.severity === 'error';

/** The words that are not left out, with `package` access as none. */
export function joinWords(...words: (string | false | undefined)[]): string {
  return words.filter((word) => word && word !== 'package').join(' ');
}

export function importBlocks({ imports }: Pick<Addition, 'imports'>): string[] {
  return imports.map((block) => block.map(importLine).join('\n'));
}

/** Before Java 16, an inner class has no static members but constants. */
export function refusesStatic(type: TypeOutline, level: number): Status | undefined {
  return type.isInner && level < 16
    ? error(`${type.name} is an inner class, which can't have such a static member in ${describeLevel(level)}.`)
    : undefined;
}

export async function findEnclosing(
  sources: Sources,
  scope: Pick<Place, 'sourceFolder' | 'file'>,
  name: string,
): Promise<FoundType | Status> {
  if (name === '') return error('Enclosing type is empty.');
  const parts = name.split('.').map((part) => validateName('identifier', part.trim() || ' '));
  if (hasError(parts)) return error(`${quote(name)} is not the name of a type.`);
  try {
    const found = await findType(sources, scope, name);
    if (!found) return error(`There is no type ${segmentsOf(name).join('.')} in ${scope.sourceFolder}.`);
    const entry = await sources.stat(found.file.path);
    return entry?.writable && !entry.virtual ? found : error(`${posix.basename(found.file.path)} is read-only.`);
  } catch (cause) {
    if (!['invalid', 'denied', 'too-large'].includes(String(codeOf(cause)))) throw cause;
    return error((cause as Error).message);
  }
}

export function changeOf({ file, type }: FoundType, addition: Addition): Change {
  return {
    path: file.path,
    isNew: false,
    source: `${[...importBlocks(addition), ...addition.members].join('\n\n')}\n`,
    render() {
      const { text, line } = addToType(file, type, addition);
      if (outlineOf(text).errorLine !== undefined)
        throw refusal('invalid', `The new code does not fit into ${file.path}, which is left as it is.`);
      return { bytes: file.encode(text), line };
    },
  };
}

export function feedbackOf({ findings, disabled }: Plan): Feedback {
  const errors = findings.filter(({ severity }) => severity === 'error').reverse();
  const status = worst(findings);
  return {
    errors: Object.fromEntries(errors.map(({ field, message }) => [field, message])),
    status: status && { severity: status.severity === 'error' ? 'error' : 'warning', text: status.message },
    disabled,
  };
}

export function previewOf({ change }: Plan): Preview {
  if (!change) return { summary: 'Preview' };
  const fileName = posix.basename(change.path);
  return { summary: `${change.isNew ? 'Creates' : 'Adds to'} ${fileName}`, source: { fileName, text: change.source } };
}

export function changeIn({ change, findings }: Plan): Change {
  if (change) return change;
  throw refusal('invalid', worst(findings)?.message ?? '');
}

export interface Outcome extends Pick<Change, 'path' | 'isNew' | 'source'> {
  line: number;
  warnings: string[];
}

export function outcomeOf(plan: Plan): Outcome & { bytes: Uint8Array } {
  const { path, isNew, source, render } = changeIn(plan);
  const warnings = plan.findings.filter(({ severity }) => severity === 'warning').map(({ message }) => message);
  return { path, isNew, source, warnings, ...render() };
}

/** Plans again under a lock, from the files as they are now, and writes. `sources` may be out of date. */
export async function carryOut(sources: Sources, planner: Planner, signal: AbortSignal): Promise<Outcome> {
  const { path } = changeIn(await planner(sources));
  const { remote } = sources;
  const { files } = remote;
  const folder = posix.dirname(path);
  const missing: string[] = [];
  for (const above of ancestorsOf(folder)) {
    if (await files.stat(above, { signal }).catch(unless('not-found'))) break;
    missing.unshift(above);
  }
  for (const above of missing) await files.makeFolder(above, { signal }).catch(unless('exists'));
  return new HostLock(files, posix.join(folder, '.yonder-java.lock')).hold(async (confirm) => {
    const { bytes, ...outcome } = outcomeOf(await planner(new Sources(remote, signal)));
    await confirm();
    await files.writeFile(outcome.path, bytes, { signal });
    return outcome;
  }, signal);
}
