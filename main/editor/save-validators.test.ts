import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../e2e/hosts/scratch';
import { UNATTENDED } from '../host/client';
import { Host } from '../host/host';
import { objectionTo } from './save-validators';

const CODE = {
  objects: ({ path, text }) => ({ message: `${path} has ${text}`, line: 2 }),
  agrees: () => undefined,
  throws: () => Promise.reject(new Error('Oops.')),
  babbles: () => ({ message: 'No.', line: 0 }),
  hangs: () => new Promise(() => {}),
};

async function ask(name: string, limitMs?: number, signal = new AbortController().signal) {
  const saveValidators = [...Object.keys(CODE), 'missing'].map((id) => ({ id, class: id, namefilter: `*${id}*` }));
  const builtins = [{ manifest: { id: 'p', saveValidators }, load: async () => CODE }];
  const host = await Host.start({ dataFolder: scratchFolder('data'), builtins });
  onTestFinished(() => host.close());
  const warnings: string[] = [];
  const client = { ui: { ...UNATTENDED, message: async (text: string) => void warnings.push(text) } };
  const place = { connection: host.explorer.connectionNamed('Local').id, path: `/${name}` };
  return [await objectionTo({ host, client, signal }, place, 'this', limitMs), ...warnings];
}

test.each([
  ['agrees', [undefined]],
  ['agrees.objects', [{ message: '/agrees.objects has this', line: 2 }]],
  ['throws', [undefined, '"throws" could not be checked. Oops.']],
  ['throws.objects', [expect.objectContaining({ line: 2 }), expect.stringContaining('Oops.')]],
  ['babbles', [undefined, expect.stringMatching(/could not be checked.*line/)]],
  ['missing', [undefined, expect.stringMatching(/could not be checked.*missing/)]],
])('only an objection stops a save: %s', async (name, expected) => {
  expect(await ask(name)).toEqual(expected);
});

test('a validator that hangs is given up, and a cancelled save does not go on', async () => {
  expect(await ask('hangs', 1)).toEqual([undefined, expect.stringContaining('"hangs" gave no answer')]);
  await expect(ask('hangs', undefined, AbortSignal.abort())).rejects.toMatchObject({ code: 'cancelled' });
});
