import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { mkdir, readdir, readFile, rmdir, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { refusal } from '../../shared/refusal';
import { TeamsConfiguration } from '..';

function refuse(error): never {
  throw refusal({ ENOENT: 'not-found', EEXIST: 'exists' }[error.code] ?? 'failed', error.message);
}

function filesIn(home: string, calls: string[]) {
  return {
    async home() {
      calls.push('home');
      return home;
    },
    async readText(path, { limit }) {
      calls.push('read');
      if (!existsSync(join(home, path))) throw refusal('not-found', 'It does not exist.');
      const bytes = await readFile(join(home, path));
      if (bytes.length > limit) throw refusal('too-large', 'It is too large.');
      return new TextDecoder().decode(bytes);
    },
    makeFolder: (path) => mkdir(join(home, path)).catch(refuse),
    remove: (path) => rmdir(join(home, path)).catch(refuse),
    stat: (path) => stat(join(home, path)).catch(refuse),
    list: (path) => readdir(join(home, path), { withFileTypes: true }).catch(refuse),
    writeText: (path, text) => writeFile(join(home, path), text),
  };
}

/** Teams on a host whose home is a new folder, used as Yonder uses it. */
export async function openTeams({ caseSensitive = true } = {}) {
  const home = mkdtempSync(join(tmpdir(), 'yonder-teams-'));
  onTestFinished(() => rmSync(home, { recursive: true }));
  const file = join(home, '.yonder-teams.json');
  const [calls, published, forms] = [[], [], []];
  const connection = { id: 'c', name: home, host: 'localhost', systemType: 'linux' };
  const remote = { connection, files: filesIn(home, calls) };
  const service = await TeamsConfiguration.connectorServiceManager.createService(connection, remote);
  const publish = (change) => published.push(`${change.kind} ${change.absoluteName}`);
  const subsystem = await TeamsConfiguration.createSubsystem({ connection, service, remote, caseSensitive, publish });
  const { signal } = new AbortController();
  const list = (text: string, type = 'team') => subsystem.resolveFilterString(text, { signal, type, strings: [text] });

  /** A user who changes `answers` in a form and submits it, after `meanwhile` has happened. */
  function user(answers = {}, meanwhile = async () => {}) {
    async function form(shown) {
      forms.push(shown);
      const values = { ...Object.fromEntries(shown.fields.map(({ id, value }) => [id, value])), ...answers };
      const error = Object.values((await shown.validate(values)).errors).find(Boolean);
      if (error) throw new Error(`Blocked: ${error}`);
      await meanwhile();
      await shown.submit(values, { signal });
      return values;
    }
    return { signal, ui: { form } };
  }

  return {
    ...subsystem.adapters,
    subsystem,
    files: remote.files,
    service,
    file,
    calls,
    published,
    forms,
    list,
    user,
    context: user(),
    text: () => readFileSync(file, 'utf8'),
    names: async (text: string, type?: string) => (await list(text, type)).map(({ name }) => name),
    one: async (text: string) => (await list(text))[0],
    run(id: string, resources, context = user()) {
      const { actions } = resources.length === 0 ? subsystem : subsystem.adapters[resources[0].type];
      return actions.find((action) => action.id === `teams.${id}`).run(resources, context);
    },
    selecting: (resource, context = user()) => ({
      ...context,
      files: remote.files,
      selection: [{ kind: 'resource', name: resource.name, path: resource.absoluteName, connection: home, resource }],
      refresh: async () => void published.push('refresh'),
    }),
  };
}
