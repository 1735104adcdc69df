import { type Contents, openContents, packJar } from './contents';
import { ANY } from './formats/version';
import type { Element } from './formats/xml';
import { inParallel } from './in-parallel';
import type { Input, Inputs } from './inputs';
import { nameOf, type Run } from './place';
import type { Artifacts } from './repository/artifacts';
import { type Described, describeBundle } from './units/bundle';
import type { Config } from './units/configs';
import { describeFeature } from './units/feature';
import { describeLauncher, type Launcher } from './units/launchers';

/** A folder's size is not known before it is read. */
const FOLDER_SIZE = 32 << 20;

export interface Gathered {
  /** Features and bundles, each once. */
  described: Described[];
  launchers: Launcher[];
  references: Element[];
}

/** Reads each input once: it is described, and its artifact staged, before its bytes are let go. */
export async function gather(
  inputs: Inputs,
  configs: Config[],
  artifacts: Artifacts | undefined,
  run: Run & { done(name: string): void },
): Promise<Gathered> {
  const { signal, warn } = run;

  async function readAll<T extends Described>(
    all: Input[],
    lacks: string,
    describe: (contents: Contents) => Promise<T | undefined>,
  ): Promise<T[]> {
    const readOne = async ({ place, type }: Input): Promise<T | undefined> => {
      const contents = await openContents(place, type, signal);
      const described = await describe(contents);
      if (described) {
        const packs = !contents.bytes && artifacts?.copies;
        const bytes = packs ? await packJar(contents.label, await contents.entries('.')) : contents.bytes;
        await artifacts?.stage({ key: described.key, source: place, bytes });
        if ((await contents.read('META-INF/p2.inf')) ?? (await contents.read('p2.inf')))
          warn(`The p2.inf of ${described.key.id} is not applied.`);
      } else warn(`${contents.label} has no ${lacks}, and is left out.`);
      run.done(nameOf(place));
      return described;
    };
    const results = await inParallel(all, readOne, ({ type, size }) => (type === 'folder' ? FOLDER_SIZE : size));
    const first = new Map<string, T>();
    for (const [at, described] of results.entries()) {
      const name = `${described?.key.id} ${described?.key.version}`;
      if (described && !first.has(name)) first.set(name, described);
      // Publishing a folder in place leaves its jar beside it.
      else if (described && all[at]?.type === 'file')
        warn(`${name} is there twice. ${all[at]?.place.path} is left out.`);
    }
    return [...first.values()];
  }

  const features = await readAll(inputs.features, 'feature.xml', (contents) => describeFeature(contents, run));
  const shapes = new Map(features.flatMap((one) => one.shapes).map((one) => [`${one.id} ${one.version}`, one.unpack]));
  const bundles = await readAll(inputs.bundles, 'Bundle-SymbolicName', (contents) =>
    describeBundle(contents, ({ id, version }) => shapes.get(`${id} ${version}`) ?? shapes.get(`${id} ${ANY}`)),
  );

  const launchers: Launcher[] = [];
  const { product, executables } = inputs;
  if (product && executables) {
    const contents = await openContents(executables.place, executables.type, signal);
    for (const config of configs) launchers.push(await describeLauncher(product, config, contents));
    await inParallel(launchers, async (launcher) => artifacts?.stage(launcher));
  }
  return { described: [...features, ...bundles], launchers, references: features.flatMap((one) => one.references) };
}
