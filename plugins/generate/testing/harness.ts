import { setMaxListeners } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { scratchFolder, writeTree } from '../../../e2e/hosts/scratch';
import { LocalProvider } from '../../../main/connectors/local/local-provider';
import { createRemote } from '../../../main/host/remote';
import { generateCommand } from '..';

const provider = new LocalProvider();
const remote = createRemote({ name: 'Local', systemType: 'local' }, async () => ({ provider, publish() {} }));

export const MODEL = '<m bar="ABCDEF"><i n="b" v="10">x</i><i n="a" v="9">y</i><i n="b" v="2"/></m>';

/** A new folder on the real disk, and the command in it. */
export function site(tree = {}, extensions = async () => []) {
  const folder = writeTree(scratchFolder('generate'), { 'app/m.xml': MODEL, ...tree });
  const at = (path: string) => resolve(folder, path);
  const locate = async (path: string) => ({ ...remote, path: at(path) });

  async function run(template: string, model = 'app/m.xml', options = {}, signal = new AbortController().signal) {
    setMaxListeners(0, signal);
    const ui = { message: async () => {}, progress: (_, task) => task({ signal, report() {} }) };
    const problems = { report: async () => {} };
    const result = await generateCommand({ args: [template, model], options, ui, problems, extensions, locate });
    const said = result.json.problems.map(
      ({ path, line, column, severity, message }) =>
        `${[relative(folder, path), line, column].filter(Boolean).join(':')} ${severity}: ${message.replaceAll(folder, '')}`,
    );
    return { ...result.json, exit: result.status, printed: result.text.replaceAll(folder, ''), said };
  }

  return {
    at,
    run,
    locate,
    write: (files) => writeTree(folder, files),
    read: (path: string) => readFileSync(at(path), 'utf8'),
    /** The files below a folder, with their text. */
    tree: (path = 'out') =>
      Object.fromEntries(
        readdirSync(at(path), { recursive: true })
          .filter((name) => statSync(join(at(path), name)).isFile())
          .map((name) => [name, readFileSync(join(at(path), name), 'utf8')]),
      ),
  };
}

/** Runs one template. The first file of `tree` is the model, unless it is in `t/`, beside the template. */
export function attempt(template: string, tree = {}, options = {}) {
  const model = Object.keys(tree).find((name) => !name.startsWith('t/'));
  return site({ 't/t.jet': template, ...tree }).run('t/t.jet', model, options);
}

/** The text of a template that has nothing to complain of. */
export async function render(template: string, tree = {}, options = {}) {
  const { text, said } = await attempt(template, tree, options);
  if (said.length > 0) throw new Error(said.join('\n'));
  return text;
}

export async function complaints(template: string, tree = {}, options = {}) {
  return (await attempt(template, tree, options)).said.join('\n');
}

/** A transformation `t` with this main template, run into `out`. */
export async function transform(main: string, tree = {}) {
  const place = site({ 't/templates/main.jet': main, 't/x.jet': 'x', ...tree });
  const again = (options = {}) => place.run('t', 'app/m.xml', { out: 'out', ...options });
  return { ...place, ...(await again()), again };
}
