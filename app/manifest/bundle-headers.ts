import type { Surroundings } from './reading';

/** The headers of an OSGi `META-INF/MANIFEST.MF`, by name in lower case. */
export function parseBundleHeaders(text: string): Map<string, string> {
  const lines = text.replace(/(\r\n|\r|\n) /g, '').split(/\r\n|\r|\n/);
  return new Map(
    lines.flatMap((line) => {
      const colon = line.indexOf(':');
      return colon < 0 ? [] : [[line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1).trim()] as const];
    }),
  );
}

export function bundleDefaults(
  headers: ReadonlyMap<string, string>,
  strings: ReadonlyMap<string, string>,
): NonNullable<Surroundings['defaults']> {
  const header = (name: string): string | undefined => {
    const value = headers.get(`bundle-${name}`);
    return (value?.startsWith('%') ? strings.get(value.slice(1))?.trim() : value) || undefined;
  };
  const id = /^\w[\w.-]*/.exec(header('symbolicname') ?? '')?.[0];
  return { id, name: header('name'), version: header('version'), vendor: header('vendor') };
}
