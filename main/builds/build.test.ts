import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { STEP_NAMES } from '../../app/builds/sequence';
import { LOCAL_CONNECTION_ID as connection } from '../../app/profiles/model';
import { scratchFolder, writeTree } from '../../e2e/hosts/scratch';
import { UNATTENDED } from '../host/client';
import { Host } from '../host/host';
import { readPlugin } from '../plugins/read-plugin';
import { buildFolder } from './build';
import { findBuild } from './find-build';

const STATES = `PRE_BUILD PRE_PREPROCESS POST_PREPROCESS PRE_LOCALIZATION POST_LOCALIZATION PRE_COMPILE POST_COMPILE
  PRE_PREVERIFICATION POST_PREVERIFICATION PRE_PACKAGING PRE_OBFUSCATION POST_OBFUSCATION PRE_SIGNING POST_SIGNING
  POST_PACKAGING POST_BUILD`.split(/\s+/);
const ORDINARY = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15, 16];
const buildFile = (content: object) => ({ 'yonder-build.json': JSON.stringify({ version: 1, ...content }) });

/** Each hook is a plug-in of its own. `calls` has its name and the number of the state, once it has answered. */
async function project(files: Record<string, string>, hooks = {}) {
  const folder = writeTree(scratchFolder('project'), files);
  const calls: string[] = [];
  const builtins = Object.entries(hooks).map(([name, work]) => ({
    manifest: { id: name, buildHooks: [{ id: name, class: 'hook' }] },
    load: async () => ({
      hook: {
        async buildStateChanged(project, state, monitor) {
          await work?.(project, state, monitor);
          calls.push(name + (STATES.indexOf(state) + 1));
        },
      },
    }),
  }));
  const dataFolder = scratchFolder('data');
  const host = await Host.start({ dataFolder, builtins });
  onTestFinished(() => host.close());
  const controller = new AbortController();
  const shown = { text: '', job: undefined };
  const view = {
    write({ text, stream }) {
      shown.text += stream === 'stdout' ? text : `${text}\n`;
    },
    changed([job]) {
      shown.job = job;
    },
  };
  const build = (deployment = false, confirm = undefined) => {
    const client = { ui: { ...UNATTENDED, confirm }, stays: !!confirm, reveal() {}, offerUndo() {} };
    return buildFolder({ host, client, signal: controller.signal }, { connection, folder }, { deployment, view });
  };
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  return { host, folder, dataFolder, calls, shown, build, controller, read };
}

test('an ordinary build has 12 calls, also with no commands', async () => {
  const { build, calls } = await project(buildFile({}), { A: undefined });
  await build();
  expect(calls).toEqual(ORDINARY.map((state) => `A${state}`));
});

test('a build for deployment has 16 calls, and each step runs inside its pair', async () => {
  const steps = Object.fromEntries(STEP_NAMES.map((step) => [step, `echo ${step}$YONDER_DEPLOY >>log`]));
  const A = (project, state) => project.exec(`echo ${STATES.indexOf(state) + 1} >>log`);
  const { build, calls, read, folder } = await project(buildFile({ steps }), { A });
  await build(true);
  expect(calls).toEqual(STATES.map((_, at) => `A${at + 1}`));
  expect(read('log').trim().replaceAll('\n', ' ')).toBe(
    '1 2 preprocess1 3 4 localization1 5 6 compile1 7 8 preverification1 9 10 packaging1 11 obfuscation1 12 13 signing1 14 15 16',
  );
  writeFileSync(join(folder, 'log'), '');
  await build();
  expect(read('log')).toMatch(/\n10\npackaging\n15\n16\n$/);
});

test('hooks take turns in their order, and are awaited', async () => {
  const slow = () => new Promise((resolve) => setTimeout(resolve, 2));
  const { build, calls } = await project(buildFile({}), { A: slow, B: undefined });
  await build();
  expect(calls).toEqual(ORDINARY.flatMap((state) => [`A${state}`, `B${state}`]));
});

test.each([undefined, 'cancelled'])('a hook that throws (code %s) stops the build, and is named', async (code) => {
  const A = (_project, state) => {
    if (state === 'PRE_COMPILE') throw Object.assign(new Error('No licence'), { code });
  };
  const { build, calls, shown, folder } = await project(buildFile({ steps: { compile: 'touch a.out' } }), {
    A,
    B: undefined,
  });
  const message = 'The build hook "A" failed at PRE_COMPILE: No licence';
  expect((await build()).failure).toEqual({ code: 'plugin', hook: 'A', state: 'PRE_COMPILE', message });
  expect(calls.at(-1)).toBe('B5');
  expect(existsSync(join(folder, 'a.out'))).toBe(false);
  expect(shown.job).toMatchObject({ phase: 'failed', error: { message } });
});

test('after a compile step that fails, the last state is 6', async () => {
  const steps = { preprocess: 'true', compile: ['exit 3', 'echo later'], packaging: 'echo later' };
  const { build, calls, shown } = await project(buildFile({ steps }), { A: undefined });
  const result = await build();
  expect(calls.at(-1)).toBe('A6');
  expect(result.failure).toMatchObject({ step: 'compile', command: 'exit 3', status: 3 });
  expect(result.steps.map(({ state }) => state)).toEqual(['done', 'failed', 'waiting']);
  expect(shown.text).not.toContain('later');
});

test('without hooks a build succeeds, with its variables and its output folder', async () => {
  const file = { output: 'out/bin', env: { WORD: '$(id) b' }, steps: { compile: 'echo "$WORD" >"$YONDER_OUTPUT/a"' } };
  const { build, read } = await project(buildFile(file));
  expect((await build()).failure).toBeUndefined();
  expect(read('out/bin/a')).toBe('$(id) b\n');
});

test('a cancel ends a step, and a folder has one build at a time', async () => {
  const steps = { compile: 'echo begun; sleep 600' };
  const { build, calls, shown, controller } = await project(buildFile({ steps }), { A: undefined });
  const building = build();
  await expect(build()).rejects.toThrow('is being built');
  await vi.waitFor(() => expect(shown.text).toContain('begun'), { timeout: 15_000 });
  controller.abort();
  expect((await building).failure).toEqual({ code: 'cancelled', message: 'Cancelled.' });
  expect(calls.at(-1)).toBe('A6');
});

test('a hook reports its progress, and a cancel does not wait for it', async () => {
  const A = (_project, _state, monitor) => {
    for (const fraction of [0.1, 0.5]) monitor.report({ message: 'Checking\x1b', fraction });
    return new Promise(() => {});
  };
  const { build, calls, shown, controller } = await project(buildFile({}), { A, B: undefined });
  const building = build();
  await vi.waitFor(() => expect(shown.job?.step).toBe('A: Checking\\x1B (50%)'), { timeout: 15_000 });
  controller.abort();
  expect(await building).toMatchObject({ states: ['PRE_BUILD'], failure: { code: 'cancelled' } });
  expect([shown.text, calls]).toEqual(['A: Checking\\x1B\n', []]);
});

test('a descriptor follows what commands write, and holds changes until they are saved', async () => {
  const seen = [];
  const A = async ({ descriptor }, state) => {
    if (state === 'PRE_BUILD') await descriptor.set('New', 'x').then(() => descriptor.remove('Old'));
    if (state === 'POST_COMPILE') seen.push(await descriptor.properties(), await descriptor.get('Size'));
    if (state === 'POST_BUILD') await descriptor.save();
  };
  const steps = { compile: 'echo Size: 5 >>a.JAD', packaging: 'cp a.JAD early' };
  const { build, read } = await project({ ...buildFile({ steps }), 'a.JAD': 'Old: 1\n' }, { A });
  await build();
  expect(seen).toEqual([{ Size: '5', New: 'x' }, '5']);
  expect([read('early'), read('a.JAD')]).toEqual(['Old: 1\nSize: 5\n', 'Size: 5\nNew: x\n']);
});

test('a window asks before the first run, and when what runs has changed', async () => {
  const steps = { compile: 'echo ran >>log' };
  const { build, folder, read, calls, dataFolder } = await project(buildFile({ steps }), { A: undefined });
  const confirm = vi.fn().mockResolvedValueOnce(false).mockResolvedValue(true);
  await expect(build(false, confirm)).rejects.toMatchObject({ code: 'cancelled' });
  expect(calls).toEqual([]);
  for (const [change, asked] of [
    [{}, 2],
    [{ description: 'Words' }, 2],
    [{ env: { PATH: '.' } }, 3],
    [{ steps: { ...steps, signing: 'true' } }, 4],
  ]) {
    writeTree(folder, buildFile({ steps, ...change }));
    await build(false, confirm);
    expect(confirm).toHaveBeenCalledTimes(asked);
  }
  expect(read('log')).toBe('ran\n'.repeat(4));
  expect(JSON.parse(readFileSync(join(dataFolder, 'build-approvals.json'), 'utf8'))).toEqual({
    version: 1,
    approvals: [{ connection, folder, digest: expect.stringMatching(/^[0-9a-f]{64}$/) }],
  });
});

test('a Makefile, package.json or pom.xml gives a default', async () => {
  const { host, controller } = await project({});
  const find = (files) =>
    findBuild(
      host.session(connection).remote(UNATTENDED).files,
      writeTree(scratchFolder('p'), files),
      controller.signal,
    );
  const scripts = { prebuild: 'a', build: 'b' };
  const npm = { 'package.json': `\ufeff${JSON.stringify({ scripts: { ...scripts, test: 'c' } })}` };
  expect((await find({ ...npm, makefile: '', ...buildFile({}) })).source).toBe('yonder-build.json');
  expect((await find({ ...npm, makefile: '' })).steps).toEqual({ compile: ['make'] });
  expect((await find({ MAKEFILE: '' })).steps).toEqual({ compile: ['make -f MAKEFILE'] });
  expect(await find(npm)).toEqual(expect.objectContaining({ steps: { compile: ['npm run build'] }, scripts }));
  expect((await find({ ...npm, 'yarn.lock': '' })).steps).toEqual({ compile: ['yarn run build'] });
  expect(await find({ 'package.json': '{}', 'pom.xml': '', 'a.jad': '', 'b.jad': '' })).toMatchObject({
    steps: { compile: ['mvn -B compile'], packaging: ['mvn -B package'] },
    output: 'target/classes',
    descriptor: undefined,
  });
  await expect(find({ 'package.json': '{}' })).rejects.toThrow('has no build');
  await expect(find({ 'yonder-build.json': ' '.repeat(70_000) })).rejects.toMatchObject({ code: 'too-large' });
});

test.each([
  ['plugin.json', '{"id": "x", "buildHooks": [{"class": "a.Hook"}]}'],
  ['plugin.xml', '<plugin id="x"><extension point="buildHooks"><buildHook class="a.Hook"/></extension></plugin>'],
  [
    'plugin.xml',
    '<plugin id="x"><extension point="org.eclipse.mtj.core.mtjbuildhook"><build-hook hook="a.Hook"/></extension></plugin>',
  ],
])('%s declares a hook', async (name, text) => {
  const { manifest, problems } = await readPlugin(writeTree(scratchFolder('x'), { [name]: text, 'index.js': '' }));
  expect(problems).toEqual([]);
  expect(manifest.buildHooks).toEqual([{ id: 'x.a.Hook', name: 'a.Hook', class: 'a.Hook', pluginId: 'x', line: 1 }]);
});
