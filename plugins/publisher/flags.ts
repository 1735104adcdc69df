import { quote, refusal } from '../shared/refusal';
import { commaList } from './formats/text';
import { parseVersion } from './formats/version';
import type { Place } from './place';
import { PUBLISHERS, type Publisher, type Request } from './request';
import { type Config, parseConfigs } from './units/configs';

type Flag = Exclude<keyof Request, 'publisher'>;

/** The first letters of the publishers that heed each flag. */
const FLAGS: Record<Flag, string> = {
  metadataRepository: 'UFPC',
  metadataRepositoryName: 'UFPC',
  artifactRepository: 'UFP',
  artifactRepositoryName: 'UFP',
  source: 'UF',
  bundles: 'F',
  features: 'F',
  publishArtifacts: 'UFP',
  append: 'UFPC',
  compress: 'UFPC',
  configs: 'UFP',
  productFile: 'P',
  executables: 'P',
  flavor: 'P',
  categoryDefinition: 'C',
  categoryQualifier: 'UC',
  categoryVersion: 'UC',
};
const SWITCHES: Flag[] = ['publishArtifacts', 'append', 'compress'];
const BY_SPELLING = new Map<string, Flag>([
  ...(Object.keys(FLAGS) as Flag[]).map((flag): [string, Flag] => [`-${flag.toLowerCase()}`, flag]),
  ['-mr', 'metadataRepository'],
  ['-ar', 'artifactRepository'],
  ['-pa', 'publishArtifacts'],
]);
/** What scripts pass to Eclipse's launcher, with or without a value. */
const LAUNCHER_FLAG =
  /^-(nosplash|consolelog|console|clean|debug|data|configuration|vm|nl|reusepack200files|-launcher\.\w+)$/;

export interface Flags {
  publisher: Publisher;
  values: Partial<Record<Flag, string>>;
  warnings: string[];
}

const usage = (message: string): Error => refusal('usage', message);

function publisherNamed(word: string | undefined): Publisher {
  const name = word?.toLowerCase().replace(/^org\.eclipse\.equinox\.p2\.publisher\./, '');
  const found = PUBLISHERS.find((publisher) => publisher.toLowerCase() === name);
  if (found) return found;
  throw usage(
    `${word ? `There is no publisher ${quote(word)}` : 'Name a publisher'}. They are ${PUBLISHERS.join(', ')}.`,
  );
}

function checkNeeds({ publisher, values }: Flags): void {
  const needs = (flag: Flag, who: string = publisher): void => {
    if (!values[flag])
      throw usage(`${who} needs -${flag}${flag.endsWith('Repository') ? `, the ${flag.slice(0, 8)} repository` : ''}.`);
  };
  needs('metadataRepository');
  if (values.publishArtifacts) needs('artifactRepository', '-publishArtifacts');
  if (values.executables) needs('artifactRepository', '-executables');
  if (values.executables) needs('configs', '-executables');
  if (publisher === 'ProductPublisher') needs('productFile');
  else if (publisher === 'CategoryPublisher') needs('categoryDefinition');
  else if (!values.bundles && !values.features) needs('source');
}

/** The words after `yonder p2`. The publisher comes first, or after `-application`. */
export function parseFlags(words: string[]): Flags {
  const given: Flags['values'] = {};
  let name: string | undefined;
  for (let at = 0; at < words.length; at++) {
    const word = words[at] ?? '';
    const spelling = word.toLowerCase();
    const flag = BY_SPELLING.get(spelling);
    const value = words[at + 1]?.startsWith('-') ? undefined : words[at + 1];
    if (spelling === '-vmargs') break;
    if (at === 0 && !word.startsWith('-')) name = word;
    else if (flag && SWITCHES.includes(flag)) given[flag] = 'true';
    else if (flag || spelling === '-application' || LAUNCHER_FLAG.test(spelling)) {
      // An empty qualifier is often lost on the way through a script.
      if (flag && !value && flag !== 'categoryQualifier') throw usage(`${word} needs a value.`);
      if (flag) given[flag] = value ?? '';
      else if (spelling === '-application') name = value;
      if (value !== undefined) at++;
    } else throw usage(`${quote(word)} is no flag of a publisher. "yonder p2 --help" lists them.`);
  }
  const flags: Flags = { publisher: publisherNamed(name), values: {}, warnings: [] };
  for (const [flag, value] of Object.entries(given) as [Flag, string][]) {
    if (FLAGS[flag].includes(flags.publisher.charAt(0))) flags.values[flag] = value;
    else flags.warnings.push(`${flags.publisher} ignores -${flag}.`);
  }
  checkNeeds(flags);
  return flags;
}

export function checkedValues(values: Flags['values']): { configs: Config[]; categoryVersion?: string } {
  const { configs, flavor, categoryVersion } = values;
  if (flavor && !/^[\w.-]+$/.test(flavor)) throw usage(`${quote(flavor)} is no flavor, such as tooling.`);
  try {
    return { configs: parseConfigs(configs), categoryVersion: categoryVersion && parseVersion(categoryVersion) };
  } catch (error) {
    throw error instanceof SyntaxError ? usage(`${error.message}.`) : error;
  }
}

export async function toRequest(
  { publisher, values }: Flags,
  locate: (typed: string) => Promise<Place>,
): Promise<Request> {
  const one = async (typed?: string): Promise<Place | undefined> => (typed ? locate(typed) : undefined);
  const many = async (typed?: string): Promise<Place[] | undefined> =>
    typed ? Promise.all(commaList(typed).map(locate)) : undefined;
  return {
    ...values,
    publisher,
    ...checkedValues(values),
    publishArtifacts: !!values.publishArtifacts,
    append: !!values.append,
    compress: !!values.compress,
    metadataRepository: await locate(values.metadataRepository ?? ''),
    artifactRepository: await one(values.artifactRepository),
    source: await one(values.source),
    bundles: await many(values.bundles),
    features: await many(values.features),
    productFile: await one(values.productFile),
    executables: await one(values.executables),
    categoryDefinition: await one(values.categoryDefinition),
  };
}
