import { type FileFilter, isWindowsStyle, LIMITS } from './file-filter';
import { splitFilterString } from './parse';
import { inQuotes } from './quotes';

const SHOW_FLAGS = { all: [], files: ['/ns'], folders: ['/nf'], nothing: ['/nf', '/ns'] };

/** As RSE writes it, unless that would be read as something else. Then the folder goes in quotes. */
function printHead({ folder, pattern, types }: FileFilter): string {
  const tail = types.length > 0 ? `${types.join(',')},` : pattern;
  const separator = isWindowsStyle(folder) && !folder.includes('/') ? '\\' : '/';
  const plain = folder === '' || folder === '/' ? folder + tail : folder + separator + tail;
  if (!plain.startsWith('"')) {
    const { head } = splitFilterString(plain);
    if (head.folder === folder && head.pattern === pattern && head.types.join() === types.join()) return plain;
  }
  return `${inQuotes(folder)}/${types.length === 0 && /^[\s"]|[\s,]$/.test(tail) ? inQuotes(tail) : tail}`;
}

/** The string that `parseFileFilter` reads back as `filter`. No pattern or type may hold a `/`. */
export function printFileFilter(filter: FileFilter): string {
  return [
    printHead(filter),
    ...SHOW_FLAGS[filter.show],
    ...(filter.deep ? ['/deep'] : []),
    ...LIMITS.flatMap(({ key, flag }) => {
      const amount = filter[key];
      return amount ? `${flag}${amount.count}${amount.unit}` : [];
    }),
    ...filter.exclusions.map((name) => `/not:${/[\s"]/.test(name) ? inQuotes(name) : name}`),
  ].join(' ');
}
