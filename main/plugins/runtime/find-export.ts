/** The names under which a manifest's class is looked for, in order. */
export function exportNames(className: string): string[] {
  return [...new Set([className, className.slice(className.lastIndexOf('.') + 1)])];
}

function isClass(value: unknown): value is new () => unknown {
  return typeof value === 'function' && /^class[\s{]/.test(Function.prototype.toString.call(value));
}

/** A class is instantiated. */
export function findExport(exports: unknown, className: string): { value: unknown } | undefined {
  const members: Record<string, unknown> = Object(exports);
  const name = exportNames(className).find((key) => Object.hasOwn(members, key) && members[key] !== undefined);
  if (name === undefined) return undefined;
  const value = members[name];
  return { value: isClass(value) ? new value() : value };
}
