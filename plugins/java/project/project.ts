// What the files of Eclipse, Maven and Gradle say about the sources in a folder.
import { posix } from 'node:path';
import { unless } from '../../shared/refusal';
import type { Patterns } from '../classpath/patterns';
import { readClasspath } from '../classpath/read';
import { type Level, NEWEST, parseLevel } from '../names/levels';
import { ancestorsOf, pathBelow } from './paths';
import { elementsAt, parseXml, textAt } from './xml';

export interface SourceFolder extends Patterns {
  path: string;
}

export interface Project {
  /** Absent outside a project. */
  folder?: string;
  level: Level;
  /** Of its sources, if it names one. */
  encoding?: string;
  /** They need not exist. */
  sourceFolders: SourceFolder[];
}

type Settings = Partial<Omit<Project, 'folder'>>;
type Reader = (text: string, folder: string) => Promise<Settings>;

const under = (folder: string, ...paths: string[]): SourceFolder[] =>
  paths.map((path) => ({ path: posix.resolve(folder, path) }));

function preference(text: string, key: string): string | undefined {
  const pairs = text.split(/[\r\n]+/).map((line) => line.split('=').map((half) => half.trim()));
  return pairs.find(([name]) => name === key)?.[1];
}

const fromClasspath: Reader = async (text, folder) => {
  const { entries } = await readClasspath(text, '/_');
  const runtime = entries.find(({ kind, path }) => kind === 'container' && path.includes('JRE_CONTAINER'));
  return {
    level: parseLevel(/\/(?:JavaSE|J2SE|JRE)-([\d.]+)\/?$/.exec(runtime?.path ?? '')?.[1]),
    sourceFolders: entries.flatMap(({ kind, path, including, excluding }) => {
      const parts = kind === 'source' && pathBelow('/_', path);
      // Maven's resources are source entries too.
      const isJava = parts && parts.at(-1) !== 'resources';
      return isJava ? { path: posix.join(folder, ...parts), including, excluding } : [];
    }),
  };
};

const fromPom: Reader = async (text, folder) => {
  const pom = await parseXml(text);
  const property = (name: string): string | undefined =>
    /^(project\.)?basedir$/.test(name) ? '.' : textAt(pom, 'properties', name);
  const expand = (value: string | undefined): string | undefined =>
    value?.replace(/\$\{([\w.-]+)\}/g, (whole, name: string) => property(name) ?? whole);
  const compiler = [
    ...elementsAt(pom, 'build', 'plugins', 'plugin'),
    ...elementsAt(pom, 'build', 'pluginManagement', 'plugins', 'plugin'),
  ].find((plugin) => textAt(plugin, 'artifactId') === 'maven-compiler-plugin');
  const setting = (name: string): string | undefined =>
    expand(expand(textAt(compiler, 'configuration', name) ?? property(`maven.compiler.${name}`)));
  return {
    level: parseLevel(setting('release')) ?? parseLevel(setting('source')) ?? parseLevel(property('java.version')),
    encoding: setting('encoding') ?? expand(property('project.build.sourceEncoding')),
    sourceFolders: under(
      folder,
      expand(textAt(pom, 'build', 'sourceDirectory')) ?? 'src/main/java',
      expand(textAt(pom, 'build', 'testSourceDirectory')) ?? 'src/test/java',
    ),
  };
};

const GRADLE_LEVELS = [
  /\boptions\.release(?:\.set)?[ =(]{1,9}(\d+)/,
  /\bsourceCompatibility[ =('"]{1,9}(?:JavaVersion\.VERSION_)?(\d[\d._]*)/,
  /\b(?:JavaLanguageVersion\.of|jvmToolchain)\(['"]?(\d+)/,
];

/** A build script is a program, so only the usual spellings are found. */
const fromGradle: Reader = async (text, folder) => {
  const code = text.replace(/^[ \t]*\/\/.*/gm, '');
  return {
    level: parseLevel(GRADLE_LEVELS.map((pattern) => pattern.exec(code)?.[1]).find(Boolean)),
    encoding: /\boptions\.encoding[ =]{1,9}['"]([\w-]+)/.exec(code)?.[1],
    sourceFolders: under(folder, 'src/main/java', 'src/test/java'),
  };
};

/** In one folder, the first that says a thing wins. */
const READERS: Record<string, Reader> = {
  '.settings/org.eclipse.jdt.core.prefs': async (text) => ({
    level: parseLevel(
      preference(text, 'org.eclipse.jdt.core.compiler.source') ??
        preference(text, 'org.eclipse.jdt.core.compiler.compliance'),
    ),
  }),
  '.settings/org.eclipse.core.resources.prefs': async (text) => ({ encoding: preference(text, 'encoding/<project>') }),
  '.classpath': fromClasspath,
  'pom.xml': fromPom,
  'build.gradle': fromGradle,
  'build.gradle.kts': fromGradle,
};

/** The innermost of the project's source folders that holds `path`, or is it. */
export function sourceFolderOf({ sourceFolders }: Project, path: string): SourceFolder | undefined {
  return sourceFolders
    .filter((folder) => pathBelow(folder.path, path))
    .sort((a, b) => b.path.length - a.path.length)[0];
}

/** The nearest project around `folder`. What it leaves unsaid may come from one further up, as from a parent POM. */
export async function findProject(
  folder: string,
  read: (path: string) => Promise<string | undefined>,
): Promise<Project> {
  const asked = ancestorsOf(folder).flatMap((at) =>
    Object.entries(READERS).map(async ([name, reader]) => {
      const text = await read(posix.join(at, name));
      const settings = text === undefined ? undefined : await reader(text, at).catch(unless('invalid'));
      return { ...settings, at };
    }),
  );
  const found = await Promise.all(asked);
  const nearest = found.find(({ sourceFolders }) => sourceFolders);
  const declared = nearest?.sourceFolders ?? [];
  const byLayout = ancestorsOf(folder).find((path) => /\/src\/[^/]+\/java$/.test(path));
  const isUndeclared = byLayout && !declared.some(({ path }) => path === byLayout);
  return {
    folder: nearest?.at,
    level: found.find(({ level }) => level)?.level ?? NEWEST,
    encoding: found.find(({ encoding }) => encoding)?.encoding,
    sourceFolders: [...declared, ...(isUndeclared ? [{ path: byLayout }] : [])],
  };
}
