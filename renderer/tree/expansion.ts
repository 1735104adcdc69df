/** The open children of a node, by id. `null` is one that the user closed, though it would open by itself. */
export type Expansion = ReadonlyMap<string, Expansion | null>;

export const NOTHING_OPEN: Expansion = new Map();

export function expansionAt(expansion: Expansion, path: readonly string[]): Expansion {
  return path.reduce((inner, id) => inner.get(id) ?? NOTHING_OPEN, expansion);
}

/** Opens all that leads to the node, and opens or closes the node. */
export function withOpen(expansion: Expansion, [id, ...rest]: readonly string[], open: boolean): Expansion {
  if (id === undefined) return expansion;
  const inner = rest.length === 0 && !open ? null : withOpen(expansion.get(id) ?? NOTHING_OPEN, rest, open);
  return new Map(expansion).set(id, inner);
}

/** The paths of the innermost open nodes, which imply the rest. */
export function openPaths(expansion: Expansion): string[][] {
  return [...expansion].flatMap(([id, inner]) => {
    const below = inner ? openPaths(inner) : [];
    return below.length > 0 ? below.map((path) => [id, ...path]) : inner ? [[id]] : [];
  });
}

export function fromPaths(paths: readonly (readonly string[])[]): Expansion {
  return paths.reduce<Expansion>((expansion, path) => withOpen(expansion, path, true), NOTHING_OPEN);
}
