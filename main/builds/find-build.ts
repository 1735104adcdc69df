import type { FileEntry, Files } from '../../app/api/types/files';
import { BUILD_FILE, LARGEST_BUILD_FILE, parseBuildFile, type Recipe } from '../../app/builds/build-file';
import { YonderError } from '../../app/errors';
import { isRecord } from '../../app/profiles/json';
import { parseJson } from '../../app/profiles/versioned-file';
import { printable, quoted } from '../../app/text/printable';

const LARGEST_PACKAGE = 1024 * 1024;

export interface FoundBuild extends Recipe {
  /** The name of the file that it comes from. */
  source: string;
  output: string;
  /** The build file names the output folder, so it is made before the build starts. */
  makesOutput?: boolean;
  /** The scripts of package.json that the commands stand for. */
  scripts?: Record<string, string>;
}

interface Folder {
  /** The file of that name, in whatever case. */
  file(name: string): FileEntry | undefined;
  read(file: FileEntry, limit: number): Promise<string>;
}

type Finder = (folder: Folder) => Promise<FoundBuild | undefined>;

const fromBuildFile: Finder = async ({ file, read }) => {
  const own = file(BUILD_FILE);
  if (!own) return undefined;
  const recipe = parseBuildFile(await read(own, LARGEST_BUILD_FILE), printable(own.path));
  return { ...recipe, source: own.name, output: recipe.output ?? 'build', makesOutput: recipe.output !== undefined };
};

const fromMakefile: Finder = async ({ file }) => {
  const name = (file('GNUmakefile') ?? file('Makefile'))?.name;
  if (name === undefined) return undefined;
  const command = /^(GNUm|M|m)akefile$/.test(name) ? 'make' : `make -f ${name}`;
  return { source: name, steps: { compile: [command] }, env: {}, output: '.' };
};

const fromPackage: Finder = async ({ file, read }) => {
  const own = file('package.json');
  if (!own) return undefined;
  const content = parseJson(await read(own, LARGEST_PACKAGE), printable(own.path));
  const all = isRecord(content) && isRecord(content.scripts) ? content.scripts : {};
  const has = (script: string): boolean => typeof all[script] === 'string';
  const used = ['build', 'package'].filter(has);
  if (used.length === 0) return undefined;
  const tool = file('pnpm-lock.yaml') ? 'pnpm' : file('yarn.lock') ? 'yarn' : 'npm';
  const run = (script: string): string[] | undefined => (has(script) ? [`${tool} run ${script}`] : undefined);
  const scripts = used.flatMap((script) => [`pre${script}`, script, `post${script}`]).filter(has);
  return {
    source: own.name,
    steps: { compile: run('build'), packaging: run('package') },
    env: {},
    output: 'dist',
    scripts: Object.fromEntries(scripts.map((script) => [script, String(all[script])])),
  };
};

const fromPom: Finder = async ({ file }) => {
  const own = file('pom.xml');
  if (!own) return undefined;
  const wrapper = file('mvnw');
  const tool = wrapper && wrapper.mode & 0o100 ? `./${wrapper.name}` : 'mvn';
  const maven = `${tool} -B${own.name === 'pom.xml' ? '' : ` -f ${own.name}`}`;
  const steps = { compile: [`${maven} compile`], packaging: [`${maven} package`] };
  return { source: own.name, steps, env: {}, output: 'target/classes' };
};

/** Rejects with `not-found` if nothing in the folder tells how to build it. */
export async function findBuild(files: Files, path: string, signal: AbortSignal): Promise<FoundBuild> {
  const entries = (await files.list(path, { signal })).filter(({ type }) => type === 'file');
  const folder: Folder = {
    file(name) {
      // Without the u flag, no letter outside ASCII folds into it, so a name that fits is safe in a command.
      const pattern = new RegExp(`^${name.replaceAll('.', '\\.')}$`, 'i');
      return entries.find((entry) => entry.name === name) ?? entries.find((entry) => pattern.test(entry.name));
    },
    read: (file, limit) => files.readText(file.path, { limit, signal }),
  };
  const descriptors = entries.filter(({ name }) => /\.jad$/i.test(name));
  for (const find of [fromBuildFile, fromMakefile, fromPackage, fromPom]) {
    const found = await find(folder);
    if (!found) continue;
    return { ...found, descriptor: found.descriptor ?? (descriptors.length === 1 ? descriptors[0]?.name : undefined) };
  }
  throw new YonderError(
    'not-found',
    `${quoted(path)} has no build: it needs a ${BUILD_FILE}, a Makefile, a package.json with a "build" script, or a pom.xml.`,
  );
}
