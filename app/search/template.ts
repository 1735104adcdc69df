export interface Captures {
  /** The whole match, and then each group. */
  groups: (string | undefined)[];
  named?: Record<string, string | undefined>;
}

const ESCAPES: Record<string, string> = { $$: '$', '\\\\': '\\', '\\t': '\t' };

/** Fills in `$1`, `$<name>`, `$&` or `$0`, `$$`, `\n`, `\t` and `\\`. What names no group stays as it is. */
export function expandTemplate(template: string, { groups, named }: Captures, lineEnding: string): string {
  return template.replace(/\$(?:[$&]|(\d\d?)|<([^>]*)>)|\\[nt\\]/g, (whole, digits?: string, name?: string) => {
    if (name !== undefined) return named && Object.hasOwn(named, name) ? (named[name] ?? '') : whole;
    if (digits === undefined) return whole === '\\n' ? lineEnding : (ESCAPES[whole] ?? groups[0] ?? '');
    const used = Number(digits) < groups.length ? digits : digits.slice(0, 1);
    return Number(used) < groups.length ? (groups[Number(used)] ?? '') + digits.slice(used.length) : whole;
  });
}
