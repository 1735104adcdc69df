import { YonderError } from '../errors';
import { quoteForShell } from './quote';
import { refuseUnlessPlain } from './reread';
import { type CommandContext, type Variable, variableAt } from './variables';

const REREADER = /(?:^|[\s&|(\\"@])(call|for|cmd|powershell|pwsh|wsl|ssh|bash)(?:\.exe)?"?\s/i;

/** Variables and backslashes that touch. They share one pair of quotes, as `""` and `\"` would each be a quote. */
function runAt(template: string, start: number, context: CommandContext): (Variable | '\\')[] {
  const run: (Variable | '\\')[] = [];
  for (let position = start; ; ) {
    const piece = template[position] === '\\' ? '\\' : variableAt(template, position, context);
    if (!piece) return run;
    run.push(piece);
    position += piece === '\\' ? 1 : piece.text.length;
  }
}

function wordsOf(run: (Variable | '\\')[], before: string): string[] {
  const program = REREADER.exec(before)?.[1];
  const words: string[] = [];
  for (const piece of run) {
    const start = words.pop() ?? '';
    const added = piece === '\\' ? [piece] : piece.words(start === '' && /(^|\s)"*$/.test(before));
    if (program && piece !== '\\') refuseUnlessPlain(piece, added, program, 'windows');
    for (const [index, word] of added.entries()) words.push(index === 0 ? start + word : word);
  }
  return words;
}

export function expandForWindows(template: string, context: CommandContext): string {
  let output = '';
  let inQuotes = false;
  let justClosed = false;
  for (let position = 0; position < template.length; ) {
    const run = runAt(template, position, context);
    if (run.every((piece) => piece === '\\')) {
      const escapes = !inQuotes && template[position] === '^';
      const escaped = escapes && variableAt(template, position + 1, context);
      if (escaped) throw new YonderError('invalid', `${escaped.text} can't be quoted after a ^. Remove the ^.`);
      const piece = template.slice(
        position,
        position + (run.length || (escapes || template.startsWith('$$', position) ? 2 : 1)),
      );
      if (piece === '"') inQuotes = !inQuotes;
      justClosed = piece === '"' && !inQuotes;
      output += piece;
      position += piece.length;
      continue;
    }
    const words = wordsOf(run, template.slice(0, position));
    position += run.reduce((length, piece) => length + (piece === '\\' ? 1 : piece.text.length), 0);
    const quoteFollows = template[position] === '"';
    const staysOpen: boolean = inQuotes !== quoteFollows;
    // Where the quotes stay open, a last backslash escapes nothing and is not doubled.
    if (staysOpen) words.push(`${words.pop()}_`);
    const text = words.map((word) => quoteForShell(word, 'windows')).join(' ');
    if (justClosed) output = output.slice(0, -1);
    output += text.slice(inQuotes || justClosed ? 1 : 0, staysOpen ? -2 : undefined);
    if (quoteFollows) position++;
    inQuotes = staysOpen;
    justClosed = !staysOpen;
  }
  return output;
}
