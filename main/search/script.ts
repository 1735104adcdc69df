// The commands that run on a host. They need only POSIX sh. What the user typed is in them as numbers of bytes.
import { quoteForShell } from '../../app/commands/quote';
import type { Needle } from '../../app/search/needles';
import { type NameCodec, utf8Names } from '../connectors/names';
import { KERNEL_FOLDERS, type Sieve } from './sieve';

/** For each needle and each place in it, the ways to spell what may stand there. */
export type BytePattern = Buffer[][][];

export const GREETING = 'yonder-search';
/** Of one file, a tool gives no more lines than this. */
export const MOST_LINES = 20_000;

const PLAIN_NAME = /^[\w*.-]*[\w*-]$/;
const hex = (byte: number): string => `\\x${byte.toString(16).padStart(2, '0')}`;

function spellings(character: string, legacy: NameCodec): Buffer[] {
  const asUtf8 = Buffer.from(character);
  try {
    return asUtf8.length === 1 ? [asUtf8] : [asUtf8, legacy.encode(character)];
  } catch {
    return [asUtf8];
  }
}

export async function toBytePattern(needles: Needle[], loadLegacy: () => Promise<NameCodec>): Promise<BytePattern> {
  // The long s and the Kelvin sign come with every s and k, and are not worth loading a codec for.
  const legacy = /[^\0-\x7f\u017f\u212a]/.test(needles.flat(2).join('')) ? await loadLegacy() : utf8Names;
  return needles.map((needle) => needle.map((place) => place.flatMap((character) => spellings(character, legacy))));
}

function spell(pattern: BytePattern, spellByte: (byte: number) => string): string {
  const spellPlace = (place: Buffer[]): string => {
    const ways = [...new Set(place.map((bytes) => [...bytes].map(spellByte).join('')))];
    // GNU grep is many times faster with a bracket than with alternatives.
    const [single, others] = [ways.filter((way) => /^\w$/.test(way)), ways.filter((way) => !/^\w$/.test(way))];
    const all = single.length > 1 ? [`[${single.join('')}]`, ...others] : ways;
    return all.length > 1 ? `(${all.join('|')})` : all.join('');
  };
  return pattern.map((needle) => needle.map(spellPlace).join('')).join('|');
}

/** One word of sh. It can't end in a line break. */
function word(bytes: Buffer): string {
  return `"$(printf '${[...bytes].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('')}')"`;
}

function forGrep(pattern: BytePattern, more = ''): string {
  const escaped = (byte: number): string => String.fromCharCode(byte).replace(/[\\^$.*+?()[{|]/, '\\$&');
  return word(Buffer.from(spell(pattern, escaped) + more, 'latin1'));
}

/** Only patterns that every tool reads as we do. The others are applied to what comes back. */
function plainNames({ included, excluded, caseSensitive }: Sieve, isUtf8: boolean): Record<'only' | 'not', string[]> {
  const plain = (names: string[]): string[] =>
    names.filter((name) => isUtf8 && PLAIN_NAME.test(name)).map((name) => name.replace(/\*+/g, '*'));
  const only = plain(included);
  return { only: caseSensitive && only.length === included.length ? only : [], not: plain(excluded) };
}

/**
 * In `body`, `guard TOOL…` runs a tool until it is done or standard input closes: many servers pass on no signal,
 * but all close that. The tool reads descriptor 5. Under dropbear, the shell leads no process group.
 */
function cancellable(body: string): string {
  const watch = '(while read -r x; do :; done; kill -TERM -$$ || { pkill -P $p; kill $p; }) <&3 >/dev/null 2>&1';
  const guard = `guard() { "$@" <&5 & p=$!; ${watch} & w=$!; wait $p; { kill $w; wait $w; } 2>/dev/null; }`;
  const script = `LC_ALL=C; export LC_ALL; unset CDPATH GREP_OPTIONS; exec 3<&0 5</dev/null; ${guard}; ${body}`;
  return `exec sh -c ${quoteForShell(script, 'posix')}`;
}

export interface FolderJob {
  /** Absolute, or from home. */
  folder: Buffer;
  sieve: Sieve;
  hasUtf8Names: boolean;
  /** Without one, all files are listed. */
  pattern?: BytePattern;
  mayUseRipgrep: boolean;
}

/**
 * Prints a NUL, the greeting, the tool and the home folder, each ended by a NUL, unless it can't do the job. Then:
 * - `{…}` and a line break: a message of ripgrep
 * - `./PATH` and a line break, or `F./PATH` and a NUL: a file that may match
 * - `U./PATH` and a NUL: a file or folder that can't be read
 */
export function folderCommand({ folder, sieve, hasUtf8Names, pattern, mayUseRipgrep }: FolderJob): string {
  const { only, not } = plainNames(sieve, hasUtf8Names);
  const kernel = folder.toString() === '/' ? KERNEL_FOLDERS : [];
  const pruned = [...not.map((name) => `-path './*' -name '${name}'`), ...kernel.map((path) => `-path '.${path}'`)];
  const find = ['find .', sieve.isFlat ? '-maxdepth 1' : '', ...pruned.map((test) => `${test} -prune -o`)].join(' ');
  const wanted = `-type f ${only.length > 0 ? `\\( ${only.map((name) => `-name '${name}'`).join(' -o ')} \\)` : ''}`;
  const each = (script: string): string => `-exec sh -c '${script}' sh {} +`;
  const print = each('printf "F%s\\000" "$@"');
  const greet = (tool: string): string => `printf '\\000${GREETING}\\000${tool}\\000%s\\000' "$h"`;
  const probe = `find /dev/null -maxdepth 0 ${each(':')} || exit`;
  const isClosed = '[ -e "$f" ] && { [ -r "$f" ] && { [ -f "$f" ] || [ -x "$f" ]; } || printf "U%s\\000" "$f"; }';
  const unreadable = `${find} \\( -type f -o -type d \\) ${each(`for f do ${isClosed}; done`)} 2>/dev/null`;
  // Whatever the tool complains of comes here, so that it need not be parsed.
  const explained = (tool: string): string =>
    `{ e=$(guard ${tool} 2>&1 >&4); } 4>&1; [ -z "$e" ] || { guard ${unreadable}; printf '${GREETING}%.2000s' "$e" >&2; }`;
  const enter = `h=$(pwd -P) && cd ${word(Buffer.concat([folder, Buffer.from('/.')]))} || exit`;
  if (!pattern) return cancellable(`${enter}; ${probe}; ${greet('find')}; ${explained(`${find} ${wanted} ${print}`)}`);

  // grep -l can't tell of a name with a line break, nor look into UTF-16. BusyBox drops an -exec + in brackets.
  const candidates = `${wanted} -path "$n" ${print} -o ${wanted} -exec grep -lE -e ${forGrep(pattern, '|^\xff\xfe|^\xfe\xff')} {} +`;
  const grep = `${probe}; echo x | grep -qE 'x|y' || exit; n=$(printf '*\\n*'); ${greet('grep')}; ${explained(`${find} ${candidates}`)}`;
  const globs = [...only, ...[...not, ...kernel].map((name) => `!${name}`)].map((glob) => `-g '${glob}'`);
  const needles = spell(pattern, hex);
  const ripgrep = `rg --no-config --json --no-ignore --hidden --binary --no-mmap -m ${MOST_LINES} ${sieve.isFlat ? '--max-depth 1' : ''} ${globs.join(' ')} -e '(?-u)${needles}' ./`;
  const viaRipgrep = `if command -v rg >/dev/null; then ${greet('ripgrep')}; ${explained(ripgrep)}; exit; fi;`;
  return cancellable(`${enter}; ${mayUseRipgrep ? viaRipgrep : ''} ${grep}`);
}

/**
 * Prints `0:` and the greeting, and then the lines of one file that may match, as `NUMBER:LINE`.
 * Some greps end a line at a NUL, so each comes as byte 1. The status is grep's.
 */
export function linesCommand(file: Buffer, pattern: BytePattern): string {
  const lines = `guard tr '\\000' '\\001' | grep -anE -e ${forGrep(pattern)}`;
  return cancellable(`tr a b </dev/null || exit 2; exec 5<${word(file)}; echo 0:${GREETING}; ${lines}`);
}
