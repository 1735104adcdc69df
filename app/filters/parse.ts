import { YonderError } from '../errors';
import { counted, quoted } from '../text/printable';
import { type Amount, magnitude, parseAmount, spellAmount } from './amounts';
import { EVERYTHING, type FileFilter, isWindowsStyle, LIMITS } from './file-filter';
import { QUOTED, unquoted } from './quotes';

type Head = Pick<FileFilter, 'folder' | 'pattern' | 'types'>;

const LONGEST = 10_000;
const OWN_FLAG = /\s\/(deep(?!\S)|(size|age)\s*[<>=]|not:)/i;
const RSE_FLAG = / \/n[sf]/;
const QUOTED_FOLDER = new RegExp(`^(${QUOTED})[\\\\/]`);
// A flag runs up to the next one, so that `/size > 100 MB` is one.
const FLAG = new RegExp(`/not:${QUOTED}(?!\\S)|\\S+(?:\\s+[^\\s/]\\S*)*`, 'gi');

function invalid(sentence: string): YonderError {
  return new YonderError('invalid', sentence);
}

function readTail(folder: string, tail: string): Head {
  if (!tail.endsWith(',')) return { folder, pattern: tail || '*', types: [] };
  return { folder, pattern: '*', types: tail.split(',').flatMap((type) => type.trim() || []) };
}

function readPlainHead(head: string): Head {
  if (/^([.~]|\/?[A-Za-z]:)$/.test(head)) return readTail(head, '');
  const cut = Math.max(head.lastIndexOf('/'), isWindowsStyle(head) ? head.lastIndexOf('\\') : -1);
  return readTail(cut < 0 ? '' : head.slice(0, cut) || '/', head.slice(cut + 1));
}

/** The folder and names of a string, and the text of its flags. */
export function splitFilterString(text: string): { head: Head; flags: string } {
  const [opening = '', folder] = QUOTED_FOLDER.exec(text) ?? [];
  const rest = text.slice(opening.length);
  const end = Math.min(...[OWN_FLAG, RSE_FLAG].map((flag) => flag.exec(rest)?.index ?? rest.length));
  const [names, flags] = [rest.slice(0, end).trim(), rest.slice(end)];
  if (folder === undefined) return { head: readPlainHead(names), flags };
  if (names.includes('/')) throw invalid(`Only a name can follow the folder in quotes, and ${quoted(names)} has a /.`);
  const pattern = unquoted(names);
  const head = pattern === names ? readTail('', names) : { pattern: pattern || '*', types: [] };
  return { head: { ...head, folder: unquoted(folder) }, flags };
}

/** As RSE reads them: it stops at `/ns`. */
function readShow(flags: string): FileFilter['show'] {
  const [noFolders, noFiles] = [flags.indexOf(' /ns'), flags.indexOf(' /nf')];
  if (noFolders < 0) return noFiles < 0 ? 'all' : 'folders';
  return noFiles >= 0 && noFiles < noFolders ? 'nothing' : 'files';
}

/** Answers false for what is not one of our own flags. */
function applyFlag(filter: FileFilter, flag: string): boolean {
  const [start = ''] = /^\/(size|age)\s*[<>]/i.exec(flag) ?? [];
  const limit = LIMITS.find((known) => known.flag === start.replace(/\s/g, '').toLowerCase());
  if (limit) {
    if (filter[limit.key]) throw invalid(`${limit.flag} is there twice. Keep one.`);
    filter[limit.key] = parseAmount(flag.slice(start.length), limit.measure);
  } else if (/^\/not:/i.test(flag)) {
    const exclusion = unquoted(flag.slice('/not:'.length).trim());
    if (exclusion === '') throw invalid('/not: needs the name to leave out, as in /not:node_modules.');
    filter.exclusions.push(exclusion);
  } else if (flag.toLowerCase() === '/deep') filter.deep = true;
  else return false;
  return true;
}

function checkRange(least: Amount | undefined, most: Amount | undefined, above: string, below: string): void {
  if (!least || !most || magnitude(least) < magnitude(most)) return;
  throw invalid(`Nothing is both ${above} than ${spellAmount(least)} and ${below} than ${spellAmount(most)}.`);
}

/** Throws `invalid`, with a sentence. */
export function parseFileFilter(filterString: string): FileFilter {
  if (filterString.length > LONGEST)
    throw invalid(`A filter string can have ${counted(LONGEST, 'character')} at most.`);
  if (filterString.includes('\0')) throw invalid('A filter string cannot hold a NUL.');
  if (filterString.trim() === '') throw invalid('The filter string is empty. Write one such as /var/log/*.log.');
  const { head, flags } = splitFilterString(filterString.trim());
  const filter: FileFilter = { ...EVERYTHING, ...head, exclusions: [] };
  const others = (flags.match(FLAG) ?? []).filter((flag) => !applyFlag(filter, flag));
  const unknown = others.filter((flag) => flag !== '/ns' && flag !== '/nf').join(' ');
  if (unknown && OWN_FLAG.test(flags)) {
    throw invalid(`${quoted(unknown)} is not a flag. Use /ns, /nf, /deep, /size>, /size<, /age>, /age< or /not:.`);
  }
  if (unknown) filter.ignored = unknown;
  filter.show = readShow(` ${others.join(' ')}`);
  if (filter.show === 'folders' && (filter.largerThan || filter.smallerThan)) {
    throw invalid('A size is for files, and this filter shows folders only.');
  }
  checkRange(filter.largerThan, filter.smallerThan, 'larger', 'smaller');
  checkRange(filter.olderThan, filter.newerThan, 'older', 'newer');
  return filter;
}
