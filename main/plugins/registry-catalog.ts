import type { Catalog, PluginInfo } from '../../app/manifest/catalog';
import type { Manifest } from '../../app/manifest/model';
import type { Contribution } from '../../app/menus/model';
import type { Admission } from './registry-admission';
import type { Plugin } from './registry-plugin';

export interface Entry extends Admission {
  plugin: Plugin;
  disabled: boolean;
}

type Missing = Plugin['missingClasses'];

/** For each declaration, its latest variant with something unavailable. */
const variants = new WeakMap<object, object>();

/** The former variant if it is equal, so that what did not change keeps its identity. */
function stable<T extends object>(original: T, variant: T): T {
  const former = variants.get(original);
  if (former && JSON.stringify(former) === JSON.stringify(variant)) return former as T;
  variants.set(original, variant);
  return variant;
}

function marked<T extends { class?: string; unavailable?: string }>(declaration: T, missing: Missing): T {
  const unavailable = declaration.class === undefined ? undefined : missing.get(declaration.class);
  return unavailable === undefined ? declaration : stable(declaration, { ...declaration, unavailable });
}

function markedContribution(contribution: Contribution, missing: Missing): Contribution {
  const actions = contribution.actions.map((action) => marked(action, missing));
  const isSame = actions.every((action, index) => action === contribution.actions[index]);
  return isSame ? contribution : stable(contribution, { ...contribution, actions });
}

function describe({ plugin, manifest, problems, disabled }: Entry): PluginInfo {
  const { id, name, origin, reading } = plugin;
  return {
    id,
    name,
    version: reading.manifest?.version ?? '',
    description: reading.manifest?.description,
    vendor: reading.manifest?.vendor,
    origin,
    folder: origin === 'builtin' ? undefined : reading.folder,
    state: disabled ? 'disabled' : manifest ? plugin.state : 'failed',
    counts: reading.counts,
    problems: [...problems, ...plugin.runTimeProblems],
  };
}

/** A list that has not changed since `former` is the very same list. */
export function buildCatalog(entries: Entry[], former?: Catalog): Catalog {
  function gather<T>(pick: (manifest: Manifest, missing: Missing) => T[]): T[] {
    return entries.flatMap(({ manifest, plugin }) => (manifest ? pick(manifest, plugin.missingClasses) : []));
  }
  function kept<T>(list: T[], formerList: T[] | undefined): T[] {
    return formerList?.length === list.length && list.every((item, at) => item === formerList[at]) ? formerList : list;
  }
  const contributions = gather((own, missing) => own.contributions.map((one) => markedContribution(one, missing)));
  const pages = gather((own, missing) => own.propertyPages.map((page) => marked(page, missing)));
  const configurations = gather((own, missing) => own.configurations.map((one) => marked(one, missing)));
  const systemTypes = gather((own) => own.systemTypes);
  const sharedObjects = gather((own) => own.sharedObjects);
  const consoleListeners = gather((own) => own.consoleListeners);
  const buildHooks = gather((own) => own.buildHooks);
  const nameValidators = gather((own) => own.nameValidators);
  const saveValidators = gather((own) => own.saveValidators);
  const cliCommands = gather((own) => own.cliCommands);
  const extensions = gather((own) => own.extensions);
  configurations.sort((a, b) => a.priority - b.priority);
  return {
    plugins: entries.map(describe),
    contributions: kept(contributions, former?.contributions),
    propertyPages: kept(pages, former?.propertyPages),
    configurations: kept(configurations, former?.configurations),
    systemTypes: kept(systemTypes, former?.systemTypes),
    sharedObjects: kept(sharedObjects, former?.sharedObjects),
    consoleListeners: kept(consoleListeners, former?.consoleListeners),
    buildHooks: kept(buildHooks, former?.buildHooks),
    nameValidators: kept(nameValidators, former?.nameValidators),
    saveValidators: kept(saveValidators, former?.saveValidators),
    cliCommands: kept(cliCommands, former?.cliCommands),
    extensions: kept(extensions, former?.extensions),
  };
}
