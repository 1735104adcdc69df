import { join } from 'node:path';
import { abortable } from '../../app/abort';
import { Emitter } from '../../app/emitter';
import { cancelled, hasCode, YonderError } from '../../app/errors';
import type { Catalog } from '../../app/manifest/catalog';
import type { Problem } from '../../app/manifest/model';
import { decodeText } from '../../app/text/decode';
import { quoted } from '../../app/text/printable';
import type { BuiltinPlugin } from './builtin';
import { readInside } from './plugin-folder';
import { type PluginReading, readPlugin } from './read-plugin';
import { admit } from './registry-admission';
import { buildCatalog, type Entry } from './registry-catalog';
import { type FoundFolder, findFolders, readBuiltin, realFolder } from './registry-discovery';
import { Plugin, type PluginEvents } from './registry-plugin';
import type { OutputStream } from './runtime/messages';
import { builtinCode } from './runtime/plugin-code';
import { WorkerCode } from './runtime/worker-code';
import { syntaxProblems } from './syntax';

const DEFAULT_ANSWER_LIMIT = 20_000;
const MAX_HELP_SIZE = 1024 * 1024;

export interface RegistryOptions {
  builtins: BuiltinPlugin[];
  bundledFolder: string;
  userFolder: string;
  /** `runtime/worker.ts`, bundled. */
  workerFile: string;
  onOutput(pluginId: string, stream: OutputStream, text: string): void;
  /** For how many milliseconds a plug-in that owes an answer may show no sign of work. */
  answerLimit?: number;
}

export interface PluginSettings {
  folders: string[];
  disabled: string[];
}

export interface PluginCheck {
  contributions: number;
  actions: number;
  problems: Problem[];
}

/** Knows every plug-in. Manifests are read by `load`; code is loaded by the first `resolve`. */
export class PluginRegistry {
  catalog: Catalog = buildCatalog([]);
  private entries: Entry[] = [];
  private settings: PluginSettings = { folders: [], disabled: [] };
  private disposed = false;
  private lastScan: Promise<unknown> = Promise.resolve();
  private readonly builtins: Plugin[];
  private readonly changed = new Emitter<void>();
  private readonly stopped = new Emitter<string>();
  private readonly events: PluginEvents = {
    start: ({ id, name, reading }, onFault) =>
      new WorkerCode({
        pluginName: name,
        entryFile: join(reading.folder, reading.manifest?.main ?? ''),
        workerFile: this.options.workerFile,
        answerLimit: this.options.answerLimit ?? DEFAULT_ANSWER_LIMIT,
        onOutput: (stream, text) => this.options.onOutput(id, stream, text),
        onFault,
      }),
    changed: () => {
      this.catalog = buildCatalog(this.entries, this.catalog);
      this.changed.emit();
    },
    stopped: (pluginId) => {
      this.stopped.emit(pluginId);
    },
  };

  constructor(private readonly options: RegistryOptions) {
    this.builtins = options.builtins.map(
      (builtin) => new Plugin(readBuiltin(builtin), 'builtin', { ...this.events, start: () => builtinCode(builtin) }),
    );
  }

  /** A plug-in whose manifest has not changed, and that stays enabled, keeps running. */
  load(settings: PluginSettings): Promise<void> {
    this.settings = settings;
    return this.scan(() => false);
  }

  /** Without an id: all of them. A built-in plug-in is left as it is. */
  async reload(pluginId?: string): Promise<void> {
    if (pluginId !== undefined) this.entryOf(pluginId);
    await this.scan(({ id }) => pluginId === undefined || id === pluginId);
  }

  /** Takes in folders that came or went, and restarts nothing that stays. */
  rescan(): Promise<void> {
    return this.scan(() => false);
  }

  /** Loads the code of a plug-in that is not in the registry, and ends it again. Rejects if it does not load. */
  async tryCode(reading: PluginReading, signal: AbortSignal): Promise<void> {
    const code = this.events.start(new Plugin(reading, 'user', this.events), (error) => void code.end(error));
    await abortable(code.load(), signal).finally(() => code.end(cancelled()));
  }

  onChange(listener: () => void): () => void {
    return this.changed.on(listener);
  }

  /** All that `resolve` gave for this plug-in is now dead. The catalog is already up to date. */
  onStopped(listener: (pluginId: string) => void): () => void {
    return this.stopped.on(listener);
  }

  /** The export that a manifest's `class` names: the same value until the plug-in's code is ended, or one `anew`. */
  async resolve(pluginId: string, className: string, { anew = false } = {}): Promise<unknown> {
    const { plugin, manifest, disabled, problems } = this.entryOf(pluginId);
    if (manifest && !this.disposed) return plugin.resolve(className, anew);
    const cause = problems.find(({ severity }) => severity === 'error')?.message;
    const why = this.disposed ? 'was shut down.' : disabled ? 'is disabled.' : `can't be loaded: ${cause}`;
    throw new YonderError('plugin', `The plug-in ${quoted(plugin.name)} ${why}`);
  }

  /** Adds to its problems until it is reloaded. Only the latest are kept, and each text once. */
  report(pluginId: string, message: string): void {
    this.findEntry(pluginId)?.plugin.report(message);
  }

  async readHelp(pluginId: string, helpContextId: string): Promise<string | undefined> {
    const folder = this.findEntry(pluginId)?.plugin.reading.folder;
    if (!folder) return undefined;
    const name = `help/${helpContextId}.md`;
    try {
      return decodeText(await readInside(folder, name, MAX_HELP_SIZE), name);
    } catch (error) {
      if (hasCode(error, 'not-found')) return undefined;
      throw error;
    }
  }

  /** The enabled plug-ins that `reading` would stand beside: not itself, nor an installed version of it. */
  async neighboursOf({ folder, manifest }: PluginReading): Promise<PluginReading[]> {
    const plugins = this.entries.filter((entry) => entry.manifest).map(({ plugin }) => plugin);
    const [own, ...folders] = await Promise.all([folder, ...plugins.map((one) => one.reading.folder)].map(realFolder));
    return plugins
      .filter(({ origin, id }, at) => origin === 'builtin' || (folders[at] !== own && id !== manifest?.id))
      .map(({ reading }) => reading);
  }

  /** Waits for work that its code has left running. False if `limit` milliseconds pass first; rejects if it crashes. */
  finishWork(pluginId: string, limit: number): Promise<boolean> {
    return new Promise((resolve, reject) => {
      const { plugin } = this.entryOf(pluginId);
      const timer = setTimeout(resolve, limit, false);
      void plugin
        .whenIdle()
        .then(() => resolve(true), reject)
        .finally(() => clearTimeout(timer));
    });
  }

  async dispose(): Promise<void> {
    this.disposed = true;
    await this.lastScan;
    for (const { plugin } of this.entries) plugin.stop('was shut down');
    await Promise.all(this.entries.map(({ plugin }) => plugin.whenEnded()));
  }

  private findEntry(pluginId: string): Entry | undefined {
    const named = this.entries.filter(({ plugin }) => plugin.id === pluginId);
    return named.find(({ manifest }) => manifest) ?? named[0];
  }

  private entryOf(pluginId: string): Entry {
    const entry = this.findEntry(pluginId);
    if (!entry) throw new YonderError('plugin', `There is no plug-in ${quoted(pluginId)}.`);
    return entry;
  }

  private scan(mustRestart: (plugin: Plugin) => boolean): Promise<void> {
    const scan = this.lastScan.then(async () => {
      const found = await findFolders(this.options.bundledFolder, this.options.userFolder, this.settings.folders);
      const plugins = await Promise.all(found.map((one) => this.read(one, mustRestart)));
      if (!this.disposed) await this.replaceAll([...this.builtins, ...plugins]);
    });
    this.lastScan = scan.catch(() => undefined);
    return scan;
  }

  private async read({ folder, origin }: FoundFolder, mustRestart: (plugin: Plugin) => boolean): Promise<Plugin> {
    const reading = await readPlugin(folder);
    const former = this.entries.find(({ plugin }) => plugin.reading.folder === folder)?.plugin;
    if (!former || JSON.stringify(former.reading) !== JSON.stringify(reading)) {
      return new Plugin(reading, origin, this.events, former?.id);
    }
    return mustRestart(former) ? new Plugin(former.reading, origin, this.events, former.id) : former;
  }

  private async replaceAll(plugins: Plugin[]): Promise<void> {
    const isDisabled = ({ id, origin }: Plugin): boolean => origin !== 'builtin' && this.settings.disabled.includes(id);
    const readingsOf = (some: Plugin[]): PluginReading[] => some.map(({ reading }) => reading);
    const admissions = admit(readingsOf(plugins), new Set(readingsOf(plugins.filter(isDisabled))));
    const former = this.entries.map(({ plugin }) => plugin);
    this.entries = plugins.map((plugin, at) => ({
      problems: [],
      ...admissions[at],
      plugin,
      disabled: isDisabled(plugin),
    }));
    const staying = new Set(this.entries.filter(({ manifest }) => manifest).map(({ plugin }) => plugin));
    const stopped: Plugin[] = [];
    for (const plugin of former.filter((one) => !staying.has(one))) {
      const why = isDisabled(plugin) ? 'was disabled' : this.findEntry(plugin.id) ? 'was reloaded' : 'was removed';
      if (plugin.stop(why)) stopped.push(plugin);
    }
    this.events.changed();
    for (const { id } of stopped) this.events.stopped(id);
    await Promise.all(former.map((plugin) => plugin.whenEnded()));
  }
}

/** Reads a plug-in without running its code. With `registry`, it is also checked against the plug-ins there. */
export async function checkPlugin(folder: string, registry?: PluginRegistry): Promise<PluginCheck> {
  const reading = await readPlugin(folder);
  const admission = admit([...((await registry?.neighboursOf(reading)) ?? []), reading]).at(-1);
  return { ...reading.counts, problems: [...(admission?.problems ?? []), ...(await syntaxProblems(reading))] };
}
