import { setMaxListeners } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { scratchFolder, writeTree } from '../../../e2e/hosts/scratch';
import { LocalProvider } from '../../../main/connectors/local/local-provider';
import { createRemote } from '../../../main/host/remote';
import { snapshot } from '../../../main/transfers/testing/rig';
import { p2 } from '..';
import { entriesIn } from '../catalog';
import { parseXml, select, textOf } from '../formats/xml';

const provider = new LocalProvider();

export function parseFile(path: string) {
  return parseXml(readFileSync(path), path, 'repository');
}

/** The command in a new folder on the real disk. `beforeChange` may throw, to make that change fail. */
export function workspace(tree = {}) {
  const folder = writeTree(scratchFolder('publisher'), tree);
  const at = (path: string) => resolve(folder, path);
  const remote = createRemote({ name: 'Local', systemType: 'local' }, async () => ({ provider, publish() {} }));

  async function run(line: string, { beforeChange = () => {}, signal = new AbortController().signal } = {}) {
    setMaxListeners(0, signal);
    const files = { ...remote.files };
    for (const name of ['writeFile', 'makeFolder', 'rename', 'remove']) {
      files[name] = async (...args) => {
        await beforeChange(name, args[0]);
        return remote.files[name](...args);
      };
    }
    const args = line
      .replace(/^[UFPC](?= )/, (letter) => `${PUBLISHERS[letter]}Publisher`)
      .split(' ')
      .map((word) => (word === '""' ? '' : word));
    const ui = { message: async () => {}, progress: (_, task) => task({ signal, report() {} }) };
    return (await p2({ args, ui, locate: async (path) => ({ ...remote, files, path: at(path) }) })).json;
  }

  const units = (repository = 'repo') => select(parseFile(at(`${repository}/content.xml`)), 'units', 'unit');
  const pairs = (elements, key, value) => Object.fromEntries(elements.map((one) => [one.attributes[key], value(one)]));
  return {
    at,
    run,
    write: (files) => writeTree(folder, files),
    text: (path: string) => readFileSync(at(path), 'utf8'),
    tree: (path = 'repo') => (existsSync(at(path)) ? snapshot(at(path)) : undefined),
    names: (path = 'repo') => readdirSync(at(path)).sort(),
    ids: async (path = 'repo') => (await run(`ls ${path}`)).map(({ id, version }) => `${id} ${version}`),
    unit(id: string) {
      const unit = units().findLast(({ attributes }) => attributes.id === id);
      return {
        ...unit.attributes,
        filter: textOf(unit, 'filter'),
        requires: entriesIn(unit, 'requires'),
        provides: entriesIn(unit, 'provides'),
        properties: pairs(select(unit, 'properties', 'property'), 'name', (one) => one.attributes.value),
        instructions: pairs(select(unit, 'touchpointData', 'instructions', 'instruction'), 'key', (one) =>
          one.text.trim(),
        ),
      };
    },
  };
}

const PUBLISHERS = { U: 'UpdateSite', F: 'FeaturesAndBundles', P: 'Product', C: 'Category' };
