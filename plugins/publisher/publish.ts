import type { Progress } from '../../app/api';
import { HostLock } from '../shared/host-lock';
import { refusal } from '../shared/refusal';
import { counted, isTrue } from './formats/text';
import { attribute, type Element, select } from './formats/xml';
import { type Gathered, gather } from './gather';
import { findInputs, type Inputs } from './inputs';
import { below, isSame, type Place, type Run, shown } from './place';
import { Artifacts } from './repository/artifacts';
import { Changes } from './repository/changes';
import type { RepositoryIndex } from './repository/merge';
import { Repository } from './repository/repository';
import type { Request } from './request';
import { describeCategories } from './units/categories';
import { parseConfigs } from './units/configs';
import { describeProduct } from './units/product';
import { references } from './units/references';
import { namedBy, P2, propertyOf, Versions } from './units/unit';

const LOCK = '.yonder-publish.lock';
const LOCK_LAPSE_MS = 45_000;
const REPORT_MS = 100;

export interface Outcome {
  metadataRepository: string;
  artifactRepository?: string;
  /** How many the repositories hold now, and how many of them are new. */
  units: number;
  addedUnits: number;
  artifacts: number;
  addedArtifacts: number;
  copiedFiles: number;
  warnings: string[];
}

export interface Plan {
  request: Request;
  inputs: Inputs;
  metadata: Repository;
  artifacts?: Repository;
}

/** Makes every check that needs no bundle to be read. It changes nothing. */
export async function plan(request: Request, signal: AbortSignal): Promise<Plan> {
  const { publisher, source, metadataRepository, artifactRepository } = request;
  const append = publisher === 'CategoryPublisher' || !!request.append;
  const inputs = await findInputs(request, signal);
  const metadata = new Repository(metadataRepository, 'content', append);
  const artifacts = artifactRepository && new Repository(artifactRepository, 'artifacts', append);
  await Promise.all([metadata.load(signal), artifacts?.load(signal)]);
  if (publisher === 'CategoryPublisher' && !metadata.exists)
    throw refusal('not-found', `${shown(metadataRepository)} is no metadata repository. Publish its features first.`);
  if (
    !append &&
    source &&
    artifacts &&
    isSame(source, artifacts.folder) &&
    (await artifacts.stored()).entries('artifacts')[0]
  )
    throw refusal(
      'conflict',
      `The artifact repository ${shown(source)} is also the source, and is not empty. Use -append, or another folder.`,
    );
  return { request, inputs, metadata, artifacts };
}

function membersOf(category: Element): string {
  const members = select(category, 'requires', 'required').map(
    ({ attributes }) => `${attributes.name} ${attributes.range}`,
  );
  return members.sort().join();
}

/** A unit that is there stays as it is. Only a category with the same members takes its new label. */
function addUnit(index: RepositoryIndex, unit: Element, { warn }: Run): void {
  const old = index.find('units', unit);
  const is = (type: string): boolean => isTrue(propertyOf(unit, `${P2}type.${type}`));
  if (!old || (is('category') && membersOf(old) === membersOf(unit))) index.put('units', unit);
  else if (is('category') || is('product')) {
    const { id, version } = namedBy(unit);
    warn(`${id} ${version} is published already, and is kept as it is. To change it, give it a new version.`);
  }
}

/** Categories and products come last, as they refer to what the repository holds by then. */
function addMetadata(
  { request, inputs: { site, product }, metadata: { index } }: Plan,
  gathered: Gathered,
  run: Run,
): void {
  for (const unit of gathered.described.flatMap(({ units }) => units)) addUnit(index, unit, run);
  const units = index.entries('units').filter(({ name }) => name === 'unit');
  const versions = new Versions(units);
  const platforms = { configs: request.configs ?? parseConfigs(), launchers: gathered.launchers };
  const more = product ? describeProduct(product, platforms, units, versions, run) : [];
  for (const unit of site ? describeCategories(site, versions, run) : more) addUnit(index, unit, run);
  const named = select(site?.root, 'repository-reference').flatMap(({ attributes }) =>
    references(attributes.location ?? '', isTrue(attributes.enabled)),
  );
  for (const reference of [...named, ...gathered.references]) index.add('references', reference);
}

/** In a set order, so that two runs can't wait for each other. */
function holdingLocks<T>(
  folders: Place[],
  signal: AbortSignal,
  work: (confirm: () => Promise<void>) => Promise<T>,
): Promise<T> {
  const [first, ...others] = [...new Map(folders.map((folder) => [shown(folder), folder]))]
    .sort()
    .map(([, folder]) => folder);
  if (!first) return work(async () => {});
  const lock = new HostLock(first.files, below(first, LOCK).path, LOCK_LAPSE_MS);
  return lock.hold(
    (confirm) => holdingLocks(others, signal, (confirmOthers) => work(() => confirm().then(confirmOthers))),
    signal,
  );
}

/**
 * Files first, then the artifact index, then the metadata, so that a reader never finds a unit without its file. A
 * failure undoes all of it.
 */
export async function publish(planned: Plan, { signal, report }: Progress): Promise<Outcome> {
  const { request, inputs, metadata } = planned;
  const warnings = new Set<string>();
  const run: Run = { signal, warn: (text) => void warnings.add(text) };
  const changes = new Changes();
  const copies = !!request.publishArtifacts || !!inputs.executables;
  const artifacts = planned.artifacts && new Artifacts(planned.artifacts, changes, copies, run);
  const folders = [metadata.folder, ...(artifacts ? [artifacts.repository.folder] : [])];
  const total = inputs.features.length + inputs.bundles.length;
  let [count, reported] = [0, 0];
  const done = (name: string): void => {
    count++;
    if (Date.now() - reported < REPORT_MS) return;
    reported = Date.now();
    report({ message: `${count} of ${total}: ${name}`, fraction: count / (total + 1) });
  };
  if (request.publisher === 'UpdateSitePublisher' && !inputs.site)
    run.warn('The source has no site.xml, and so no categories.');
  if (total === 0 && !inputs.product && !request.categoryDefinition) run.warn('No features or bundles were found.');

  async function commit(gathered: Gathered, confirm: () => Promise<void>): Promise<Outcome> {
    await Promise.all([metadata.load(signal), artifacts?.repository.load(signal)]);
    const unitCount = (): number => metadata.index.entries('units').length;
    const unitsBefore = unitCount();
    addMetadata(planned, gathered, run);
    const stored = await artifacts?.commit([...gathered.described, ...gathered.launchers].map(({ key }) => key));
    await confirm();
    const root = inputs.site?.root;
    const saving = {
      compress: !!request.compress || (request.publisher === 'CategoryPublisher' && metadata.isCompressed),
      defaultName: attribute(select(root, 'description')[0], 'name'),
      properties: { 'p2.mirrorsURL': attribute(root, 'mirrorsURL') },
    };
    await artifacts?.repository.save(changes, { ...saving, name: request.artifactRepositoryName }, run);
    await metadata.save(changes, { ...saving, name: request.metadataRepositoryName }, run);
    signal.throwIfAborted();
    return {
      metadataRepository: shown(metadata.folder),
      artifactRepository: artifacts && shown(artifacts.repository.folder),
      units: unitCount(),
      addedUnits: unitCount() - unitsBefore,
      artifacts: artifacts?.repository.index.entries('artifacts').length ?? 0,
      addedArtifacts: stored?.added ?? 0,
      copiedFiles: stored?.copied ?? 0,
      warnings: [...warnings].sort(),
    };
  }

  try {
    for (const folder of folders) await changes.makeFolder(folder);
    const gathered = await gather(inputs, request.configs ?? parseConfigs(), artifacts, { ...run, done });
    report({ message: 'Writing the index', fraction: total / (total + 1) });
    return await holdingLocks(folders, signal, (confirm) =>
      commit(gathered, confirm).catch(async (error: unknown) => {
        await changes.undo(error);
        throw error;
      }),
    );
  } catch (error) {
    throw error === signal.reason ? refusal('cancelled', 'Publishing was cancelled.') : error;
  } finally {
    await changes.tidy();
  }
}

export function summarize(outcome: Outcome): string {
  const { addedUnits, addedArtifacts, units, metadataRepository } = outcome;
  const artifacts = addedArtifacts > 0 ? ` and ${counted(addedArtifacts, 'artifact')}` : '';
  const all = units === addedUnits ? '' : `, which now has ${counted(units, 'unit')}`;
  return `Published ${counted(addedUnits, 'unit')}${artifacts} to ${metadataRepository}${all}.`;
}
