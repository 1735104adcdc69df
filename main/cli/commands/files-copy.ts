import { createHash } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { abortable } from '../../../app/abort';
import type { Ui } from '../../../app/api/types/ui';
import { hasCode, messageOf, toErrorData, YonderError } from '../../../app/errors';
import { baseName, joinPath } from '../../../app/files/paths';
import { quoted } from '../../../app/text/printable';
import type { CopyRequest, Place, TransferRequest } from '../../../app/transfers/model';
import { systemOf } from '../../connectors/files/plugin-system';
import { ignore, unlessRefused } from '../../connectors/files/refusal';
import { allowBlockingCalls } from '../../connectors/local/calls';
import { dataFolder } from '../../host/folders';
import { removeParts, runJob } from '../../transfers/engine';
import { describe } from '../../transfers/entries';
import { Turns } from '../../transfers/questions';
import { TransferFolder } from '../../transfers/stored';
import { planSync } from '../../transfers/sync';
import { Tally } from '../../transfers/tally';
import { Throttle } from '../../transfers/throttle';
import type { CliRequest } from '../context';
import { hasTerminal } from '../prompt';
import { namesInside, withEntries } from './files-archives';
import { failWith, isNameless, type Located, locateAll, reachOf } from './files-places';
import { ProgressBar } from './files-progress';
import { holdsEarlierWork } from './files-resume';

const RECONNECTS = 3;

interface TransferOptions {
  limit?: string;
  inPlace?: boolean;
}

interface CopyOptions extends TransferOptions {
  recursive?: boolean;
  clobber?: boolean;
  update?: boolean;
}

interface SyncFlags extends TransferOptions {
  dryRun?: boolean;
  delete?: boolean;
  exclude?: string[];
}

/** A request, and what was left out of it. */
interface Work {
  wanted: TransferRequest;
  problems: string[];
}

const placeOf = ({ connection, path }: Place): Place => ({ connection, path });

function throttleOf({ limit }: TransferOptions): Throttle {
  const throttle = new Throttle();
  if (limit === undefined) return throttle;
  const [, number, unit = ''] = /^(\d+(?:\.\d+)?) ?(?:([KMG])i?)?B?$/i.exec(limit.trim()) ?? [];
  throttle.bytesPerSecond = Number(number) * 1024 ** ['', 'K', 'M', 'G'].indexOf(unit.toUpperCase());
  if (throttle.bytesPerSecond >= 1) return throttle;
  throw new YonderError('usage', `${quoted(limit)} is no rate. Give bytes a second, as in 500K or 2M.`);
}

function uiOf({ client }: CliRequest, { inPlace }: TransferOptions, bar: ProgressBar): Ui {
  const confirm: Ui['confirm'] = async (question, options) => {
    if (inPlace) return true;
    if (hasTerminal()) return bar.hiddenFor(() => client.ui.confirm(question, options));
    throw new YonderError(
      'needs-input',
      'It cannot be replaced in one step. Give --in-place to replace it all the same.',
    );
  };
  return { ...client.ui, confirm };
}

/** The same command finds the same folder, and so resumes. */
async function takeFolder(command: unknown[]): Promise<TransferFolder> {
  const name = `command-${createHash('sha256').update(JSON.stringify(command)).digest('hex').slice(0, 24)}`;
  const path = join(dataFolder(), 'transfers', name);
  const folder = await TransferFolder.take(path);
  if (!folder) throw new YonderError('conflict', 'The same command is already running. Wait until it has ended.');
  return folder;
}

async function transfer(
  request: CliRequest,
  command: unknown[],
  options: TransferOptions,
  prepare: (folder: TransferFolder) => Promise<Work>,
): Promise<{ result: object; problems: string[] }> {
  const { signal } = request;
  allowBlockingCalls();
  const throttle = throttleOf(options);
  const folder = await takeFolder(command);
  const bar = new ProgressBar();
  const job = {
    reach: reachOf(request),
    ui: () => uiOf(request, options, bar),
    journalFile: folder.journalFile,
    signal,
  };
  let tally = new Tally();
  try {
    const { wanted, problems } = await abortable(prepare(folder), signal);
    const onRun = (next: Tally): void => {
      tally = next;
      bar.show(next);
    };
    const onWaiting = (): void => bar.say('The link is lost. Connecting again…');
    await runJob({
      ...job,
      request: wanted,
      throttle,
      turns: new Turns(),
      reconnects: RECONNECTS,
      onRun,
      onWaiting,
    }).finally(() => bar.hide());
    await folder.remove();
    const all = [...problems, ...tally.problems];
    return {
      result: { files: tally.filesDone, bytes: tally.bytesDone, skipped: tally.filesSkipped, problems: all },
      problems: all,
    };
  } catch (error) {
    if (
      hasCode(error, 'cancelled', 'disconnected', 'unreachable', 'timeout', 'protocol', 'login-failed', 'needs-input')
    ) {
      await folder.release();
      throw new YonderError(toErrorData(error).code, `${messageOf(error)} Run the same command again to resume.`);
    }
    await removeParts(job).catch(ignore);
    await folder.remove();
    throw error;
  }
}

/** Names and targets as `cp -r` has them. */
async function planCopy(
  kind: CopyRequest['kind'],
  sources: Located[],
  target: Located,
  options: CopyOptions,
  signal: AbortSignal,
): Promise<Work> {
  const system = await systemOf(target.provider, signal);
  const problems: string[] = [];
  const lookAt = async (source: Located): Promise<{ source: Located; path: string; kind?: string }> => {
    const own = await systemOf(source.provider, signal);
    // With a closing slash or dot, a link stands for its folder.
    const follows = kind === 'copy' && (isNameless(source) || source.text.endsWith('/'));
    // The engine looks for itself, so a round trip is spent here only if the answer counts.
    if (options.recursive && !follows && !target.text.endsWith('/')) return { source, path: source.path };
    const [path = source.path, found] = await Promise.all([
      follows ? unlessRefused(own.realPath(source.path)) : undefined,
      unlessRefused(follows ? own.stat(source.path) : describe(own, source.path)),
    ]);
    return { source, path, kind: found?.kind };
  };
  const [there, seen] = await Promise.all([unlessRefused(system.stat(target.path)), Promise.all(sources.map(lookAt))]);
  const into = there?.kind === 'folder';
  if (!into && (sources.length > 1 || (target.text.endsWith('/') && seen[0]?.kind !== 'folder'))) {
    throw new YonderError(
      'not-a-folder',
      `Cannot ${kind} into ${quoted(target.path)}: ${there ? 'it is not a folder' : 'there is no such folder'}.`,
    );
  }
  // A link that the user names as the target stands for its file.
  const writesThrough = kind === 'copy' && there?.kind === 'file' && seen[0]?.kind === 'file';
  const named = (writesThrough && (await unlessRefused(system.realPath(target.path)))) || target.path;
  const items: CopyRequest['items'] = [];
  for (const { source, path, kind: found } of seen) {
    if (found === 'folder' && !options.recursive)
      problems.push(`Cannot copy ${quoted(path)}: it is a folder, and -r is not given.`);
    else if (kind === 'move' && isNameless(source))
      problems.push(`Cannot move ${quoted(path)}: give the name of the folder to move it.`);
    else {
      const isInside = into && !isNameless(source) && source.path !== '/';
      items.push({
        source: { connection: source.connection, path },
        target: {
          connection: target.connection,
          path: isInside ? joinPath(target.path, baseName(source.path)) : named,
        },
      });
    }
  }
  const onClash = options.clobber === false ? 'skip' : options.update ? 'newer' : 'replace';
  return { wanted: { kind, items, onClash }, problems };
}

export async function copy(
  request: CliRequest,
  kind: CopyRequest['kind'],
  texts: string[],
  options: CopyOptions,
): Promise<void> {
  const places = await locateAll(request, texts);
  const { recursive, clobber, update } = options;
  const command = [
    kind,
    recursive,
    clobber,
    update,
    places.map((place) => [placeOf(place), isNameless(place) || namesInside(place)]),
  ];
  const { result, problems } = await transfer(request, command, options, async (folder) => {
    // The first run may have made the target, which would now be taken for a folder to copy into.
    const saved = await folder.load('request').catch(ignore);
    const { client, signal } = request;
    const { journalFile } = folder;
    const target = places.at(-1) as Located;
    if (saved?.request && (await holdsEarlierWork(await systemOf(target.provider, signal), journalFile)))
      return { wanted: saved.request as TransferRequest, problems: (saved.problems as string[]) ?? [] };
    const named = places.slice(0, -1);
    const sources = kind === 'copy' && recursive ? await withEntries(named, target, signal) : named;
    const work = await planCopy(kind, sources, target, options, signal);
    if (saved?.request && JSON.stringify(saved.request) !== JSON.stringify(work.wanted)) {
      await removeParts({ reach: reachOf(request), ui: () => client.ui, signal, journalFile });
      await rm(journalFile, { force: true });
    }
    await folder.save('request', { request: work.wanted, problems: work.problems });
    return work;
  });
  request.client.print(result);
  failWith(problems);
}

export async function synchronize(request: CliRequest, texts: string[], flags: SyncFlags): Promise<void> {
  const { client, signal } = request;
  const [source, target] = (await locateAll(request, texts)).map(placeOf) as [Place, Place];
  const options = { source, target, delete: flags.delete === true, exclude: flags.exclude ?? [] };
  const plan = await planSync(reachOf(request), options, { ui: client.ui, signal });
  const { steps } = plan;
  if (flags.dryRun) {
    const lines = steps.map(({ action, path, type }) => `${action.padEnd(8)}${path}${type === 'folder' ? '/' : ''}`);
    client.print({ steps, problems: plan.problems }, lines);
    return failWith(plan.problems);
  }
  const work: Work = { wanted: { kind: 'sync', plan }, problems: plan.problems };
  const { result, problems } = await transfer(request, ['sync', source, target], flags, async () => work);
  client.print({ steps, ...result });
  failWith(problems);
}
