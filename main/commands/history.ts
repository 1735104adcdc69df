import { join } from 'node:path';
import * as z from 'zod';
import { readConvenienceFile, writeConvenienceFile } from '../window/convenience-file';

const VERSION = 1;
const MOST_ENTRIES = 200;

const entrySchema = z.object({
  command: z.string(),
  /** As typed, or where the selection was. Empty if that was many folders. */
  folder: z.string(),
  connections: z.array(z.string()),
  /** Only their names, as values may be secrets. */
  variables: z.array(z.string()),
  time: z.number(),
});

export type HistoryEntry = z.infer<typeof entrySchema>;

export const keyOf = ({ command, folder }: Pick<HistoryEntry, 'command' | 'folder'>): string =>
  JSON.stringify([folder, command]);

/** The commands that were typed, the latest first. */
class History {
  private changing = Promise.resolve();
  /** Until the program ends. */
  private readonly values = new Map<string, Record<string, string>>();

  constructor(private readonly path: string) {}

  async entries(): Promise<HistoryEntry[]> {
    await this.changing;
    return this.read();
  }

  async commands(): Promise<string[]> {
    return [...new Set((await this.entries()).map(({ command }) => command))];
  }

  variablesOf(entry: HistoryEntry): Record<string, string> {
    return this.values.get(keyOf(entry)) ?? Object.fromEntries(entry.variables.map((name) => [name, '']));
  }

  add(command: string, folder: string, connections: string[], env: Record<string, string>): Promise<void> {
    const entry = { command, folder, connections, variables: Object.keys(env), time: Date.now() };
    this.values.set(keyOf(entry), env);
    return this.change((entries) => [entry, ...without(entries, keyOf(entry), connections)]);
  }

  remove(key: string, connection: string): Promise<void> {
    return this.change((entries) => without(entries, key, [connection]));
  }

  private async read(): Promise<HistoryEntry[]> {
    const stored = await readConvenienceFile(this.path, VERSION);
    return z.object({ entries: z.array(entrySchema) }).safeParse(stored).data?.entries ?? [];
  }

  private change(edit: (entries: HistoryEntry[]) => HistoryEntry[]): Promise<void> {
    const done = this.changing.then(async () =>
      writeConvenienceFile(this.path, VERSION, { entries: edit(await this.read()).slice(0, MOST_ENTRIES) }),
    );
    this.changing = done.catch(() => {});
    return done;
  }
}

function without(entries: HistoryEntry[], key: string, gone: string[]): HistoryEntry[] {
  return entries
    .map((entry) =>
      keyOf(entry) === key ? { ...entry, connections: entry.connections.filter((id) => !gone.includes(id)) } : entry,
    )
    .filter(({ connections }) => connections.length > 0);
}

const histories = new Map<string, History>();

export function historyIn(dataFolder: string): History {
  const history = histories.get(dataFolder) ?? new History(join(dataFolder, 'command-history.json'));
  histories.set(dataFolder, history);
  return history;
}
