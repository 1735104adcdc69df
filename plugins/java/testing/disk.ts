import { setMaxListeners } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, writeTree } from '../../../e2e/hosts/scratch';
import { LocalProvider } from '../../../main/connectors/local/local-provider';
import { createRemote } from '../../../main/host/remote';
import { planAnnotation } from '../annotation/plan';
import { planField } from '../field/plan';
import { placeOf } from '../project/place';
import { Sources } from '../project/sources';
import { carryOut } from '../wizards/plan';

export const onLevel = (level: string) => ({
  '.settings/org.eclipse.jdt.core.prefs': `org.eclipse.jdt.core.compiler.source=${level}\n`,
});

/** A real folder with these files and a source folder `src`, reached as a plug-in reaches it. */
export function onDisk(files = {}, systemType = 'linux') {
  const root = writeTree(scratchFolder('java'), { 'src/': '', ...files });
  const provider = new LocalProvider();
  const connection = { id: 'c', name: 'c', host: 'localhost', systemType };
  const remote = createRemote(connection, async () => ({ provider, service: undefined, publish() {} }));
  const sources = () => new Sources(remote);
  const sourceFolder = join(root, 'src');
  const { signal } = new AbortController();
  setMaxListeners(0, signal);
  const annotation = (options) => (current) =>
    planAnnotation(current, { sourceFolder, packageName: 'p', name: 'A', access: 'public', ...options });
  const field = (options) => (current) =>
    planField(current, { sourceFolder, enclosingType: 'p.Host', name: 'count', type: 'int', ...options });
  return {
    root,
    remote,
    sources,
    bytes: (path: string) => readFileSync(join(root, path)),
    text: (path: string) => readFileSync(join(root, path), 'utf8'),
    place: (path: string) => placeOf(sources(), join(root, path)),
    planAnnotation: (options = {}) => annotation(options)(sources()),
    planField: (options = {}) => field(options)(sources()),
    addAnnotation: (options = {}) => carryOut(sources(), annotation(options), signal),
    addField: (options = {}) => carryOut(sources(), field(options), signal),
  };
}
