import { extensionOf } from '../../app/files/paths';

const LONGEST_NAME = 60;

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

/** What a default program only shows. A list of what runs could never be whole, so all else is asked about. */
const DOCUMENTS =
  words(`txt text log out md rst adoc tex conf cfg cnf ini properties toml yaml yml json jsonl xml csv tsv
  sql diff patch css scss c h cc cpp hpp cs go rs java kt swift pdf png jpg jpeg gif bmp webp tif tiff ico docx xlsx pptx
  odt ods odp mp3 wav flac ogg mp4 mkv mov webm zip tar gz tgz bz2 xz 7z`);

const PROGRAMS = words(`exe com bat cmd scr pif msi msc cpl hta lnk url reg ps1 vbs vbe js jse wsf wsh jar jnlp desktop
  appimage run deb rpm sh bash zsh command terminal tool pkg scpt py pyw pl rb`);

/** A host's name as one plain file name, on every system and to every program. It keeps its extension. */
export function safeName(name: string): string {
  const plain = [...name.replace(/[^\p{L}\p{M}\p{N} ._+,=@~()-]/gu, '_')];
  const short = plain.length > LONGEST_NAME ? [...plain.slice(0, LONGEST_NAME - 20), ...plain.slice(-20)] : plain;
  const ended = short.join('').replace(/[. ]$/, '_');
  return /^([-+@~ ]|$|(con|prn|aux|nul|com\p{N}|lpt\p{N}) *(\.|$))/iu.test(ended) ? `_${ended}` : ended;
}

/** What the system may take the file for. `start` is its first bytes, as some desktops go by those. */
export function kindOf(name: string, mode: number, start: Uint8Array): 'document' | 'program' | 'unknown' {
  const extension = extensionOf(name)?.toLowerCase() ?? '';
  const head = Buffer.from(start.subarray(0, 4096)).toString('latin1');
  const looksRunnable = /^(#!|MZ|.ELF)/.test(head) || head.includes('[Desktop Entry]');
  if (PROGRAMS.has(extension) || looksRunnable || (mode & 0o111) !== 0) return 'program';
  return DOCUMENTS.has(extension) ? 'document' : 'unknown';
}

/** What a program is remembered by: `*.conf`, or the whole name if it has no extension. */
export function typeOf(name: string): string {
  const extension = extensionOf(name.slice(1));
  return (extension ? `*.${extension}` : name).toLowerCase();
}
