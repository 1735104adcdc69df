import type { AdapterContext, Listing, Resource, Subsystem, Ui } from '../../../../app/api';

export function context(signal = new AbortController().signal): AdapterContext {
  return { signal, ui: {} as Ui };
}

/** The resources by name, and the warnings. */
export async function collect(listing: Listing | undefined) {
  const resources: Resource[] = [];
  const warnings: string[] = [];
  for await (const batch of listing as AsyncIterable<Resource[] | string>) {
    if (typeof batch === 'string') warnings.push(batch);
    else resources.push(...batch);
  }
  resources.sort((a, b) => (a.name < b.name ? -1 : 1));
  return { resources, warnings, names: resources.map(({ name }) => name) };
}

/** Calls a subsystem as the tree does. */
export function driver(subsystem: Subsystem) {
  return {
    adapters: subsystem.adapters,
    resolve: (filterString: string, strings = [filterString]) =>
      collect(subsystem.resolveFilterString(filterString, { ...context(), type: 'default', strings })),
    children: (folder: Resource) => collect(subsystem.adapters.folder?.children?.(folder, context())),
    locate: (path: string) => subsystem.locate?.(path, context()),
  };
}
