import { quote } from '../../shared/refusal';
import { commaList } from './text';

const LONGEST = 10_000;

/** Eclipse refuses a whole repository for one bad LDAP filter, so none is passed on. */
export function checkFilter(filter: string): string {
  let rest = filter.length > LONGEST ? '' : filter.replace(/\\./g, '_').replace(/\([^&|!()=][^()=]*=[^()]*\)/g, '\0');
  for (let before = ''; rest !== before; ) {
    before = rest;
    rest = rest.replace(/\(\s*(?:[&|](?:\s*\0)+|!\s*\0)\s*\)/g, '\0');
  }
  if (rest.trim() !== '\0')
    throw new SyntaxError(`${quote(filter.slice(0, 200))} is no filter, such as (osgi.os=linux)`);
  return filter.trim();
}

export function combine(operator: '&' | '|', filters: (string | undefined)[]): string | undefined {
  const given = filters.filter(Boolean);
  return given.length > 1 ? `(${operator}${given.join('')})` : given[0];
}

export function equals(key: string, value: string): string {
  return `(${key}=${value.replace(/[\\()]/g, '\\$&')})`;
}

/** One filter for each of `os`, `ws`, `arch` and `nl` that is given. Each may be a comma list. */
export function platformFilters(platform: Record<string, string | undefined>): (string | undefined)[] {
  return ['os', 'ws', 'arch', 'nl'].map((key) => {
    const values = commaList(platform[key]);
    const filters = values.map((value) => equals(`osgi.${key}`, value));
    return values.includes('*') ? undefined : combine('|', filters);
  });
}
